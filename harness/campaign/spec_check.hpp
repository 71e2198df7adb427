#pragma once

#include "harness/campaign/subject.hpp"
#include "harness/campaign/tally.hpp"
#include "harness/triage/triage.hpp"

namespace mltl {

struct SpecCheckSettings {
  std::uint64_t seed = 0;
  /// Without a trace: each formula is aimed at in twice this many rounds, and in more while time
  /// lasts.
  std::size_t traces = 4;
  Deadline stop = no_deadline;
  /// Is told what became of a formula, by its id, on one trace.
  std::function<void(std::size_t, const Resolution&)> on_formula{};
  const Tool* baseline = nullptr;
};

/// What a check of a whole specification has to say, as far as it has come.
struct SpecCheckReport {
  Tally tally;
  std::vector<std::string> remarks;
  /// Why the job was not wholly done, and why some of it could not be.
  std::vector<std::string> problems;
  std::vector<std::string> shortfalls;
};

/// Gives a tool that compiles specifications the user's own files, and judges every formula. What
/// the tool cannot take whole is split into parts that it can. Without a trace, it searches for one
/// that shows a fault.
void check_spec(const Tool& tool, const Subject& subject, const SpecCheckSettings& settings,
                Triage& triage, SpecCheckReport& report);

}  // namespace mltl
