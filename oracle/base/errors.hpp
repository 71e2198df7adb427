#pragma once

#include <stdexcept>

namespace mltl {

/// Input that cannot be used. The message names the place, the cause and, where it can, the cure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Input that is well formed but lies past one of the limits in limits.hpp.
class LimitError : public InputError {
 public:
  using InputError::InputError;
};

/// Two of our own engines disagree. This is never the fault of a tool or of a user.
class OracleError : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

}  // namespace mltl
