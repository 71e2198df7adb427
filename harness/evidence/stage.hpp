#pragma once

#include "harness/judge/examiner.hpp"

namespace mltl {

/// Where in a compiler and its monitor a failure arises.
struct Stage {
  /// "compiler", "monitor", "front end", or a tool's `option_stage`. Empty if the tool has no such
  /// stages, or they cannot be told apart.
  std::string name{};
  /// The passes that change the formula's meaning, in the order in which they run.
  std::vector<std::string> passes{};
};

/// Proves the compiled program equivalent to the formula, which leaves the monitor, or else finds
/// the passes at which it ceases to be. Throws Stopped.
Stage stage_at_fault(Examiner& examiner, const Question& question, const Failure& failure);

}  // namespace mltl
