#pragma once

#include <functional>
#include <vector>

#include "harness/campaign/tally.hpp"
#include "harness/triage/triage.hpp"

namespace mltl {

/// One case on its way through a run.
struct Job {
  /// The item of the Source that it belongs to.
  std::uint64_t item = 0;
  Question question{};
  /// The user's names for its atoms.
  Renaming names{};
  Origin origin{};
  /// Set if it is a stored case of this very tool.
  const StoredCase* stored = nullptr;
  /// Whether its formula is proved of the tool's compiler, and has no trace.
  bool is_proof = false;
  /// Whether a proof has shown that the compiled program is wrong on its trace.
  bool must_fail = false;
  /// Whether it counts for its formula in the sweep.
  bool is_swept = false;
  /// Whether it counts in a finding's rates.
  bool is_rated = true;
};

/// Where the cases of a run come from: numbered items, each of one or more jobs.
struct Source {
  std::uint64_t size = UINT64_MAX;
  /// How many items a worker takes at once.
  std::uint64_t unit = 1;
  /// The jobs of the items from `first` up to `end`. Workers call it at the same time.
  std::function<std::vector<Job>(std::uint64_t first, std::uint64_t end)> jobs{};
};

/// How far a run has come.
struct Progress {
  Tally tally;
  NumberSet done;
  /// How many cases that the tool passed were put to the baseline too.
  std::uint64_t compared = 0;
  /// Confirmed failures that the end of the run left neither excused nor recorded.
  std::uint64_t unsettled = 0;
};

struct CampaignSettings {
  std::size_t jobs = 1;
  Deadline stop = no_deadline;
  /// Nothing more is asked after this, so that the last failures can still be looked into.
  Deadline last_question = no_deadline;
  Wait wait = Wait::Full;
  const Tool* baseline = nullptr;
  /// Whether the stored cases are surveyed before the first job, and not only once one fails.
  bool survey_first = false;
  /// Whether the baseline gets every case that the tool passes, and not a sample.
  bool all_fixes = false;
  /// End once there are this many new findings.
  std::size_t most_findings = SIZE_MAX;
  /// These three are called by one thread at a time: for each job, after each unit, and a few times
  /// a second.
  std::function<void(const Job&, const Examined&, const Resolution&)> on_job{};
  std::function<void(const Progress&)> on_unit{};
  std::function<void(const Progress&)> on_tick{};
};

/// Takes the items that are not yet done through the tool, on several threads, until they run out
/// or the run is stopped. `progress` is up to date even if a worker's exception is passed on.
void run_campaign(const Tool& tool, const Source& source, const CampaignSettings& settings,
                  Triage& triage, Progress& progress);

}  // namespace mltl
