#pragma once

#include <list>
#include <set>

#include "harness/triage/comparison.hpp"
#include "harness/triage/ledger.hpp"
#include "harness/triage/time_share.hpp"

namespace mltl {

/// A failure on its way through triage.
struct Lead {
  Case finding;
  Examined result;
  /// Whether it is the baseline that fails, where the tool passes.
  bool is_fix = false;
  /// Is told what became of it.
  std::function<void(const Resolution&)> on_resolved{};

  /// What the steps have made of it so far.
  bool confirmed = false;
  std::optional<Standing> standing{};
  Attribution attribution{};
  std::optional<std::uint64_t> attributed_at{};
  Clock::time_point came = Clock::now();
};

struct TriageSettings {
  /// For a user's own cases: each failure is confirmed alone, and none is excused for its shape.
  bool thorough = false;
  /// Whether a stored case that is not marked known may be shown in place of a finding of its
  /// cause.
  bool open_cases_stand = true;
  std::size_t jobs = 1;
};

/// Takes failures through confirm, compare, shrink, gather evidence, group and record. One whose
/// cause an experiment shows to be a finding's already goes straight to be recorded. All workers
/// share it.
class Triage {
 public:
  /// `stored` are the tool's cases from earlier runs.
  Triage(TriageSettings settings, Ledger& ledger, std::vector<StoredCase> stored);

  /// Surveys the stored cases, unless that has been done. All else does so first.
  void prepare(const Builds& builds);
  /// Resolves the leads and removes them. While another worker is shrinking a failure of the same
  /// kind, a lead that nothing explains yet stays, or if `to_the_end` is waited with. Throws
  /// Stopped.
  void drain(const Builds& builds, std::list<Lead>& leads, bool to_the_end);
  /// The same for one lead.
  Resolution resolve(const Builds& builds, Lead lead);
  /// Groups and records a finding that has been shrunk, compared and diagnosed elsewhere.
  Resolution adopt(const Case& finding);

  Ledger& ledger() { return ledger_; }
  /// Asking the baseline what the tool passes comes out of this, as does shrinking what it fails.
  TimeShare& time_for_fixes() { return fixes_; }
  std::vector<std::string> remarks() const { return remarks_; }

 private:
  using Sort = std::pair<std::optional<Change>, Kind>;
  class Turn;

  void screen(const Builds& builds, std::list<Lead>& leads);
  bool is_owed(const Lead& lead, const Abilities& abilities) const;
  TimeShare* share_for(const Lead& lead, const Abilities& abilities);
  Resolution as_it_is(const Lead& lead, const Abilities& abilities);
  std::optional<Resolution> investigate(const Builds& builds, Lead& lead, bool owed);
  bool step(const Builds& builds, std::list<Lead>& leads);

  const TriageSettings settings_;
  Ledger& ledger_;
  std::mutex survey_mutex_;
  std::optional<std::vector<StoredCase>> unsurveyed_;
  std::vector<std::string> remarks_;
  std::mutex turn_mutex_;
  std::set<Sort> in_hand_;
  TimeShare marks_;
  TimeShare repeats_;
  TimeShare slowness_;
  TimeShare old_;
  TimeShare fixes_;
};

/// For a lead that the end of the run has overtaken: whether it is a confirmed failure that nothing
/// excuses.
bool is_unsettled_failure(const Lead& lead);

/// Names the tool in a lead of its baseline: a fix is stored as the tool's case, under the version
/// that failed.
void sign(const Builds& builds, Case& finding, bool is_fix);

}  // namespace mltl
