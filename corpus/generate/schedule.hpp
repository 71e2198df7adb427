#pragma once

#include <optional>

#include "oracle/claims/question.hpp"

namespace mltl {

/// What one group of a hunt's cases is for.
struct Assignment {
  enum class Sort : std::uint8_t {
    Asked,   ///< The tool is asked, as it claims.
    Proved,  ///< Formulas without traces, whose compiled programs are proved.
    Files,   ///< The formulas of one specification, on one trace.
  };
  Sort sort = Sort::Asked;
  /// How many groups of the sweep of its sort came before, if it is one.
  std::optional<std::uint64_t> sweep_turn{};
  /// Whether it is in past time, if its claim allows.
  bool past = false;
  /// The groups of one stretch draw the same options, so that they can share a compile.
  std::uint64_t stretch = 0;
  /// Whether short and long hunts have the same share of its sort, so that it may count in rates.
  bool is_rated = true;
};

Assignment assignment_of(const Abilities& abilities, std::uint64_t group);

/// How many cases a worker should take at once.
std::uint64_t cases_a_unit(const Abilities& abilities);

}  // namespace mltl
