#pragma once

#include <functional>
#include <variant>

#include "harness/judge/examiner.hpp"

namespace mltl {

/// What keeps an investigation away from the causes that a run already has.
struct Guidance {
  unsigned avoided_ops = 0;
  /// Options that cure such a cause, and so stay on while shrinking.
  std::vector<std::string> shields{};
  /// Whether a candidate's failure is put down to such a cause.
  std::function<bool(const Question&, const Examined&)> is_old{};
  /// Called with the case once it is confirmed, and now and then as it shrinks.
  std::function<void(const Case&)> on_confirmed{};
};

/// Confirms a failure alone in a fresh process, shrinks it and diagnoses it. Returns the finding,
/// or else what the case turned out to be. Throws Stopped.
std::variant<Case, Outcome> investigate(Examiner& examiner, Case lead, const Examined& first,
                                        const Guidance& guidance);

/// Whether a failure is a lack of time, memory or room for output. On a large case a correct tool
/// can have those too.
bool is_exhaustion(const Failure& failure);

/// Whether even a plain implementation answers this question in well under a second.
bool is_small(const Question& question, const Abilities& abilities);

}  // namespace mltl
