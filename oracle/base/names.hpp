#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/base/errors.hpp"
#include "oracle/base/text.hpp"

namespace mltl {

/// Specialised for each enumeration that has names in files: `what` it is, and its `names` in
/// order.
template <class Enum>
struct Names;

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return Names<Enum>::names.at(static_cast<std::size_t>(value));
}

/// The value with this name. Throws InputError, with a suggestion, if there is none.
template <class Enum>
Enum named(std::string_view name) {
  const auto& names = Names<Enum>::names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == name) return static_cast<Enum>(i);
  }
  std::string message = "unknown ";
  message.append(Names<Enum>::what).append(" \"").append(printable(name)).append("\"; ");
  throw InputError(message +
                   suggestion(name, std::vector<std::string>(names.begin(), names.end())));
}

}  // namespace mltl
