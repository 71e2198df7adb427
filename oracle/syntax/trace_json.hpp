#pragma once

#include <string>
#include <string_view>

#include "oracle/base/errors.hpp"
#include "oracle/logic/trace.hpp"

namespace mltl {

/// Throws LimitError if the text nests deeper than limit::json_nesting. Call it before parsing,
/// because copying or printing a parsed value recurses.
void check_json_nesting(std::string_view text, std::string_view source);

/// Throws LimitError if a trace of this shape is past the limits.
void check_trace_size(std::uint64_t states, std::uint64_t atoms);

/// The true atoms of each state: `[["p0"],[],["p0","p1"]]`.
std::string trace_to_json(const Trace& trace);

/// Reads that list, alone or as the "trace" of an object such as a stored case.
Trace parse_json_trace(std::string_view text, std::string_view source);

/// Reads that list from a parsed value. It is a template to keep nlohmann_json out of this header.
template <class Json>
Trace trace_from_json(const Json& states) {
  if (!states.is_array())
    throw InputError("a trace must be a list of states, such as [[\"p0\"],[]]");
  check_trace_size(states.size(), 1);
  Trace trace(states.size());
  for (std::size_t t = 0; t < states.size(); ++t) {
    const auto refuse = [&] {
      return InputError(std::string("state ")
                            .append(std::to_string(t))
                            .append(" of the trace must be a list of the names of its true atoms"));
    };
    if (!states[t].is_array()) throw refuse();
    for (const Json& atom : states[t]) {
      if (!atom.is_string()) throw refuse();
      trace.set(atom.template get_ref<const std::string&>(), t, true);
      check_trace_size(trace.size(), trace.columns().size());
    }
  }
  return trace;
}

}  // namespace mltl
