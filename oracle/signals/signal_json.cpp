#include "oracle/signals/signal_json.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "oracle/base/limits.hpp"
#include "oracle/signals/cell.hpp"
#include "oracle/syntax/json_fields.hpp"
#include "oracle/syntax/trace_file.hpp"

namespace mltl {
namespace {

/// The list of states if they are objects, and otherwise null.
nlohmann::json valued_states(std::string_view text) {
  // The reader of Boolean traces says what is wrong with any other text.
  if (text.size() > limit::line_bytes) return {};
  check_json_nesting(text, "the trace");
  nlohmann::json json = nlohmann::json::parse(text, nullptr, false);
  nlohmann::json states = std::move(json.is_object() ? json["trace"] : json);
  return states.is_array() && !states.empty() && states[0].is_object() ? std::move(states)
                                                                       : nlohmann::json();
}

double value_in(const nlohmann::json& state, std::size_t position, const Signal& signal,
                const std::string& source) {
  const auto found = state.find(signal.name);
  if (found == state.end())
    throw InputError(
        fmt::format("{}: state {} has no value for {}", source, position, printable(signal.name)));
  const std::string cell = found->is_string() ? found->get<std::string>() : found->dump();
  if (const auto value = typed_value(cell, signal, ',')) return *value;
  throw InputError(fmt::format("{}: in state {}, \"{}\" for {} {}", source, position,
                               printable(cell, 40), printable(signal.name), misfit_text(signal)));
}

Trace listed_signals(std::string_view text, const std::string& source, const Spec& spec) {
  std::vector<std::string> wanted;
  for (const Signal& signal : spec.signals) {
    if (signal.used) wanted.push_back(signal.name);
  }
  Trace trace = parse_trace(text, source, wanted);
  for (const Signal& signal : spec.signals) {
    if (signal.used && signal.type != Scalar::Bool && trace.size() > 0)
      throw InputError(fmt::format(
          "{0}: {1} is a number, so each state must give its values, as in [{{\"{1}\": 2}}]",
          source, signal.name));
  }
  return trace;
}

}  // namespace

void read_json_signals(std::string_view text, const std::string& source, const Spec& spec,
                       const std::function<void(const SignalRows&)>& take) {
  constexpr std::size_t block = 64;
  const nlohmann::json states = valued_states(text);
  const Trace listed = states.is_null() ? listed_signals(text, source, spec) : Trace();
  const std::size_t length = std::max(states.size(), listed.size());
  check_trace_size(length, spec.conditions.size());
  for (std::size_t first = 0; first < length; first += block) {
    SignalRows rows = SignalRows::blank(spec, std::min(block, length - first));
    for (std::size_t i = 0; i < spec.signals.size(); ++i) {
      for (std::size_t row = 0; row < rows.columns[i].size(); ++row) {
        rows.columns[i][row] =
            states.is_null() ? static_cast<double>(listed.at(spec.signals[i].name, first + row))
                             : value_in(states[first + row], first + row, spec.signals[i], source);
      }
    }
    take(rows);
  }
}

}  // namespace mltl
