#pragma once

#include <memory>

#include "harness/judge/examiner.hpp"

namespace mltl {

/// A finding, as something that further failures are tested against.
struct Pattern {
  std::size_t id = 0;
  std::shared_ptr<const Case> finding{};
  /// Whether a mark or the baseline excuses it.
  bool excuses = false;
};

/// A failure that has not been shrunk.
struct Suspect {
  Question question{};
  Examined result{};
};

struct Attribution {
  /// The finding that it is put down to, and whether an experiment showed that, or only its shape.
  std::optional<Pattern> cause{};
  bool tested = false;
  /// Those whose cause an experiment showed it not to have, and those for which one could not be
  /// run.
  std::vector<Pattern> refuted{};
  std::vector<Pattern> undecided{};
};

/// Puts each failure to the test of each finding's evidence: does the same cure make it pass, is
/// the same pass to blame? A cure that does not help stays on for the next test, since a case may
/// have two faults. Throws Stopped.
std::vector<Attribution> attribute(Examiner& examiner, std::span<const Pattern> patterns,
                                   std::vector<Suspect> suspects);

}  // namespace mltl
