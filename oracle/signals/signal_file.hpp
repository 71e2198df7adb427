#pragma once

#include <functional>

#include "oracle/signals/signal_map.hpp"
#include "oracle/signals/signal_rows.hpp"

namespace mltl {

/// A trace as the user brought it, decoded.
struct TraceText {
  std::string text{};
  std::string source = "trace";
  /// With a map, columns are known by number, and a header is passed over.
  std::optional<SignalMap> map{};
};

/// For each signal of a Spec that is used, the column of a table that it was read from.
using SignalColumns = std::vector<std::optional<std::size_t>>;

/// Reads the signals that the specification uses, from a trace in any of the forms of
/// docs/inputs.md, and hands them over some rows at a time. A cell that does not fit its type
/// throws InputError with its line and column. For JSON the result is empty.
SignalColumns read_signals(const TraceText& trace, const Spec& spec,
                           const std::function<void(const SignalRows&)>& take);

}  // namespace mltl
