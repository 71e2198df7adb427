#pragma once

#include "oracle/claims/question.hpp"
#include "oracle/syntax/json_fields.hpp"

namespace mltl {

/// Reads the "limits" of a hello or of a configured tool. Throws InputError.
template <class Json>
ToolLimits read_limits(const Fields<Json>& fields) {
  ToolLimits limits;
  for (const auto& [key, member] : ToolLimits::fields) {
    if (fields.has(key)) limits.*member = std::min(limits.*member, fields.number(key));
  }
  if (limits.atoms == 0) throw InputError("the limit \"atoms\" must be at least 1");
  return limits;
}

}  // namespace mltl
