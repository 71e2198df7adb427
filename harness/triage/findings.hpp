#pragma once

#include <filesystem>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <set>

#include "corpus/store/store.hpp"
#include "harness/triage/investigation.hpp"

namespace mltl {

/// One cause, with its smallest case.
struct Finding {
  StoredCase stored;
  std::string cause{};
  /// The cases of this run that were put down to it.
  std::uint64_t count = 0;
  Seconds found_after{0};
  /// Whether this run wrote the file, and so may replace it.
  bool ours = false;

  bool is_known() const { return stored.finding.status == Status::Known; }
};

/// What became of a case. If it failed, `known` tells whether its cause is an accepted one.
struct Resolution {
  Outcome outcome;
  bool known = false;
  std::string cause{};
  /// What avoids it in the user's own file.
  std::vector<std::string> advice{};
};

struct FindingsSettings {
  /// Where findings are written. Empty for nowhere.
  std::filesystem::path corpus{};
  /// The name that this run's counts are kept under.
  std::string run{};
  /// Whether every failure is confirmed alone, even one that looks like a cause that we have.
  bool thorough = false;
  std::size_t jobs = 1;
  std::function<void(const Finding&)> on_new{};
};

/// The findings of one run of one tool, shared by its workers. It decides which failures are worth
/// an investigation, keeps one case a cause, and keeps the corpus up to date.
class Findings {
 public:
  /// `stored` are the tool's cases from earlier runs.
  Findings(FindingsSettings settings, std::vector<StoredCase> stored)
      : settings_(std::move(settings)), stored_(std::move(stored)) {}

  /// Takes a case that failed as `result` says. Throws Stopped.
  Resolution triage(Examiner& examiner, Case lead, const Examined& result);
  /// Takes a finding that has been shrunk and diagnosed elsewhere.
  Resolution adopt(Examiner& examiner, const Case& finding);
  /// Reports a stored case that has failed again, as it is.
  void add_replayed(StoredCase stored);
  /// Takes up the causes that an interrupted run had, with their counts.
  void resume(const std::map<std::string, std::uint64_t>& counts);

  std::map<std::string, std::uint64_t> counts() const;
  std::size_t new_count() const;
  /// Once the workers are gone: the findings, in the order in which they came.
  std::vector<Finding> finish();
  /// Brings the counts in the case files up to date.
  void save_counts();

 private:
  /// What an investigation is expected to find. Each has its own share of the run's time to waste.
  enum class Prospect : std::uint8_t { Old, Unexplained, OldHang, Slowness };

  std::vector<Finding> relatives(const Case& lead) const;
  std::optional<std::string> attribute(Examiner& examiner, const Case& lead, const Examined& result,
                                       const std::vector<Finding>& kin, Guidance& guidance) const;
  bool affordable(Prospect prospect) const;
  Resolution count(std::string cause, const Failure& failure);
  Resolution pursue(Examiner& examiner, Case lead, const Examined& result, Guidance guidance,
                    Prospect prospect);
  /// Returns the cause that the case was put down to, and whether that is new to this run.
  std::pair<std::string, bool> record(Examiner& examiner, const Case& finding, Seconds found_after);
  std::vector<Finding>::iterator group_of(const Case& finding);
  void absorb_larger(Finding& smaller);
  bool is_likely_old(const Case& finding) const;
  void save(Finding& finding);
  void retire(const std::filesystem::path& path) const;

  FindingsSettings settings_;
  const std::vector<StoredCase> stored_;
  const Clock::time_point start_ = Clock::now();
  mutable std::recursive_mutex mutex_;
  std::vector<Finding> findings_;
  std::vector<Finding> replayed_;
  /// The files that this very hunt wrote before it was interrupted.
  std::set<std::filesystem::path> resumed_;
  /// Causes that turned out to be others.
  std::map<std::string, std::string> absorbed_;
  /// Confirmed cases that are still being shrunk.
  std::list<Finding> drafts_;
  std::array<Seconds, 4> wasted_{};
  std::size_t hangs_in_hand_ = 0;
};

}  // namespace mltl
