#pragma once

#include <variant>

#include "harness/judge/examiner.hpp"

namespace mltl {

/// Asks a failing case again, alone in a fresh process. Returns the case that fails so: itself,
/// itself after some of the `history`, or a flaky one. Otherwise returns what it turned out to be.
/// A compiler may stay warm for this, since only what shrinking leaves is stored. A lack of time or
/// memory is only seen again here, and is waited out once it is small. Throws Stopped.
std::variant<Case, Outcome> confirm(Examiner& examiner, Case lead, const Examined& first);

/// What a failure is, given that its question has since passed: one that needs earlier requests, or
/// else a flaky one.
Case unrepeated(Examiner& examiner, Case lead, const Examined& failing, const Examined& passing);

/// With the plain command, in a fresh process. A generator may make another trace each time, so it
/// gets several chances to fail.
Examined ask_afresh(Examiner& examiner, const Question& question);

/// An answer as a flaky case stores it.
std::string answer_text(const Examined& result);

/// Whether even a plain implementation answers this question in well under a second.
bool is_small(const Question& question, const Abilities& abilities);

inline const Inconclusive too_large_to_wait_for{"out of time or memory on a large case"};
inline const Inconclusive not_seen_alone{"a failure did not show again when its case ran alone"};

}  // namespace mltl
