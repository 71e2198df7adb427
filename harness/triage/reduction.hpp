#pragma once

#include <functional>
#include <variant>

#include "harness/triage/attribution.hpp"
#include "harness/triage/comparison.hpp"

namespace mltl {

/// What keeps shrinking on the fault that it started from.
struct Guidance {
  BaselineGuard guard;
  /// Findings whose cause the failure is known not to have. No candidate may have it either.
  std::vector<Pattern> refuted{};
  /// Operators that no step may bring in, because the tool is known to fail on them anyway.
  unsigned avoided_ops = 0;
  Seconds time{60};
  /// Is told of a smaller case now and then, each confirmed in a fresh process.
  std::function<void(const Case&)> on_progress{};
};

/// Shrinks a confirmed case, and confirms what is left. A lack of time or memory that does not
/// shrink to a small case is returned as inconclusive. Throws Stopped.
std::variant<Case, Outcome> reduce(Examiner& examiner, Case confirmed, Guidance guidance);

}  // namespace mltl
