#pragma once

#include "harness/judge/examiner.hpp"

namespace mltl {

/// Puts a stored case to its own tool again, in the way that can show its kind of failure. A hang
/// is waited for as `hang_wait` says.
Examined recheck(Examiner& examiner, const Case& stored, Wait hang_wait);

/// Whether the result is the stored failure again.
bool is_same_failure(const Case& stored, const Examined& result);

/// What a case that was found on another tool asks of this one: its own claim if the tool has that,
/// and otherwise each of the tool's claims for the same formula and trace.
std::vector<Question> borrowed_questions(const Case& foreign, const Abilities& abilities);

}  // namespace mltl
