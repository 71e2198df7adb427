#pragma once

#include "harness/judge/judge_log.hpp"
#include "harness/report/results.hpp"

namespace mltl {

/// What came of judging a recorded stream of verdicts.
struct Audit {
  const Spec& spec;
  const LoweredTrace& lowered;
  /// One for each of the specification's formulas.
  std::vector<LogJudgement> judgements;
};

/// Each failure with a timeline and the reasons for the right verdict, and then the run's remarks.
std::string audit_text(const Audit& audit, const ToolRun& run);

std::string audit_json(const Audit& audit, const Results& results);

}  // namespace mltl
