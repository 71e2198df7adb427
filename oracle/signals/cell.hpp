#pragma once

#include <string_view>

#include "oracle/spec/spec.hpp"

namespace mltl {

/// The value of a cell of a table with this delimiter, if it fits the signal's type.
std::optional<double> typed_value(std::string_view cell, const Signal& signal, char delimiter);

/// `is not a float; write a number such as 2.5`
std::string misfit_text(const Signal& signal);

}  // namespace mltl
