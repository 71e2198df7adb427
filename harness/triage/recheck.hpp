#pragma once

#include "harness/triage/comparison.hpp"

namespace mltl {

/// Puts a stored case to its own tool again, in the way that can show its kind of failure. A hang
/// is waited for as `hang_wait` says.
Examined recheck(Examiner& examiner, const Case& stored, Wait hang_wait);

/// Whether the result is the stored failure again.
bool is_same_failure(const Case& stored, const Examined& result);

/// A stored case, as the builds of this run do on it.
struct Rechecked {
  Examined result{};
  /// Whether the tool fails it as it was stored.
  bool fails = false;
  /// Set if there is a baseline, and one of the two builds fails it so.
  std::optional<Change> change{};
};

/// A hang that would be new or fixed is waited out, whatever `hang_wait` says. Throws Stopped.
Rechecked recheck(const Builds& builds, const Case& stored, Wait hang_wait);

/// A sentence on a stored case that the tool passes, which starts with "fixed" only if the case is
/// known to have failed every time on this version.
std::string passing_remark(const Case& stored, std::string_view title, const ToolInfo& tool);

/// What a case that was found on another tool asks of this one: its own claim if the tool has that,
/// and otherwise each of the tool's claims for the same formula and trace.
std::vector<Question> borrowed_questions(const Case& foreign, const Abilities& abilities);

}  // namespace mltl
