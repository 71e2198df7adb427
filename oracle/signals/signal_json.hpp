#pragma once

#include <functional>

#include "oracle/signals/signal_rows.hpp"

namespace mltl {

/// Reads a list of states, alone or as the "trace" of an object. Either each state lists its true
/// signals, `[["armed"],[]]`, or each gives every value, `[{"armed":true,"volts":3.3}]`.
/// Throws InputError.
void read_json_signals(std::string_view text, const std::string& source, const Spec& spec,
                       const std::function<void(const SignalRows&)>& take);

}  // namespace mltl
