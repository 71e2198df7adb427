#include "harness/triage/findings.hpp"

#include <algorithm>

#include "adapters/process/interrupt.hpp"
#include "corpus/store/cause.hpp"
#include "harness/triage/diagnose.hpp"
#include "harness/triage/misreading.hpp"
#include "harness/triage/recheck.hpp"

namespace mltl {
namespace {

using Lock = std::lock_guard<std::recursive_mutex>;

/// Whether `b` might have the cause of `a`. Any failure might be a flaky tool's.
bool same_sort(const Case& a, const Case& b) {
  return a.failure.kind == Kind::Flaky ||
         (a.failure.kind == b.failure.kind && a.question.claim == b.question.claim);
}

/// Whether the finding's misreading accounts for the answer. Nothing if it has none.
std::optional<bool> misreading_fits(const Case& finding, const Question& question,
                                    const Examined& result, Semantics semantics) {
  const Misreading* misreading = find_misreading(finding.diagnosis.misreading);
  const unsigned ops = faulty_ops(finding);
  if (misreading == nullptr || ops == 0) return std::nullopt;
  return may_explain(*misreading, ops, question, result.answer, semantics);
}

template <class List>
auto with_cause(List& findings, const std::string& cause) {
  return std::find_if(findings.begin(), findings.end(),
                      [&](const Finding& finding) { return finding.cause == cause; });
}

}  // namespace

std::vector<Finding> Findings::relatives(const Case& lead) const {
  const Lock lock(mutex_);
  std::vector<Finding> kin;
  std::copy_if(findings_.begin(), findings_.end(), std::back_inserter(kin),
               [&](const Finding& finding) { return same_sort(finding.stored.finding, lead); });
  return kin;
}

std::optional<std::string> Findings::attribute(Examiner& examiner, const Case& lead,
                                               const Examined& result,
                                               const std::vector<Finding>& kin,
                                               Guidance& guidance) const {
  const Semantics semantics = examiner.abilities().semantics;
  std::vector<Case> ruled_out;
  for (const Finding& finding : kin) guidance.avoided_ops |= faulty_ops(finding.stored.finding);
  for (const Finding& finding : kin) {
    const Case& old = finding.stored.finding;
    if (!resembles(old, lead.question, lead.failure)) continue;
    if (is_cured_by_resources(old) &&
        examiner.examine(with_option(lead.question, old.diagnosis.remedies.front()), Wait::Learnt)
                .failure() != nullptr) {
      guidance.shields.push_back(old.diagnosis.remedies.front());
    } else if (misreading_fits(old, lead.question, result, semantics).value_or(true)) {
      guidance.shields.clear();
      return finding.cause;
    } else {
      ruled_out.push_back(old);
    }
  }
  guidance.is_old = [ruled_out, semantics](const Question& question, const Examined& candidate) {
    return std::any_of(ruled_out.begin(), ruled_out.end(), [&](const Case& old) {
      return misreading_fits(old, question, candidate, semantics).value_or(false);
    });
  };
  return std::nullopt;
}

bool Findings::affordable(Prospect prospect) const {
  // Investigations that find nothing new may take a head start in seconds, and a share of the run.
  constexpr std::array<std::pair<double, double>, 4> allowances{
      {{0.1, 0.05}, {3, 0.2}, {-2, 0.01}, {0.5, 0.05}}};
  const auto [head_start, share] = allowances.at(static_cast<std::size_t>(prospect));
  return wasted_.at(static_cast<std::size_t>(prospect)).count() <
         head_start + share * since(start_).count() * static_cast<double>(settings_.jobs);
}

Resolution Findings::count(std::string cause, const Failure& failure) {
  const Lock lock(mutex_);
  // Another worker may meanwhile have found a smaller case that stands for this cause.
  while (with_cause(findings_, cause) == findings_.end()) cause = absorbed_.at(cause);
  Finding& finding = *with_cause(findings_, cause);
  ++finding.count;
  return {failure, finding.is_known(), cause};
}

Resolution Findings::triage(Examiner& examiner, Case lead, const Examined& result) {
  const std::vector<Finding> kin = relatives(lead);
  Guidance guidance;
  const std::optional<std::string> likely = attribute(examiner, lead, result, kin, guidance);
  const bool exhausted = is_exhaustion(lead.failure);
  const bool small = exhausted && is_small(lead.question, examiner.abilities());
  Prospect prospect = likely ? Prospect::Old : Prospect::Unexplained;
  if (exhausted && (likely || !small)) prospect = likely ? Prospect::OldHang : Prospect::Slowness;

  bool wanted = false;
  {
    const Lock lock(mutex_);
    // On a user's own cases nothing is left to chance: a known cause might be hiding a new one.
    const bool owed =
        settings_.thorough &&
        (likely ? with_cause(kin, *likely)->is_known() && !exhausted : !exhausted || small);
    // One worker at a time waits for hangs, so that they never starve the search for other faults.
    wanted = owed || (affordable(prospect) && (!exhausted || hangs_in_hand_ == 0));
    if (wanted && exhausted) ++hangs_in_hand_;
  }
  if (wanted) return pursue(examiner, std::move(lead), result, std::move(guidance), prospect);
  if (!likely || (exhausted && !small))
    return {Inconclusive{exhausted ? "out of time or memory on a large case"
                                   : "a failure that there was no time to confirm"}};
  if (settings_.thorough && !exhausted &&
      examiner.examine_alone(lead.question, Wait::Full).failure() == nullptr) {
    return pursue(examiner, std::move(lead), result, std::move(guidance), prospect);
  }
  return count(*likely, lead.failure);
}

bool Findings::is_likely_old(const Case& finding) const {
  const auto excuses = [&](const StoredCase& old) {
    return old.finding.status == Status::Known &&
           resembles(old.finding, finding.question, finding.failure);
  };
  return std::any_of(stored_.begin(), stored_.end(), excuses) ||
         std::any_of(findings_.begin(), findings_.end(), [&](const Finding& other) {
           return !other.is_known() && same_sort(other.stored.finding, finding);
         });
}

Resolution Findings::pursue(Examiner& examiner, Case lead, const Examined& result,
                            Guidance guidance, Prospect prospect) {
  const auto begun = Clock::now();
  const Failure failure = lead.failure;
  std::optional<std::list<Finding>::iterator> draft;
  std::optional<Seconds> found_after;
  // The first case of its sort is stored at once, so that a kill cannot lose it. A later one is
  // most likely an old cause again, and waits until shrinking has told.
  guidance.on_confirmed = [&](const Case& finding) {
    const Lock lock(mutex_);
    found_after = found_after.value_or(since(start_));
    const bool in_hand = std::any_of(drafts_.begin(), drafts_.end(), [&](const Finding& other) {
      return same_sort(other.stored.finding, finding);
    });
    if (!draft && (in_hand || is_likely_old(finding))) return;
    if (!draft) draft = drafts_.insert(drafts_.end(), {{}, {}, 1, *found_after, true});
    (*draft)->stored.finding = finding;
    (*draft)->stored.finding.shrunk = false;  // Until it is diagnosed, its cause is not settled.
    (*draft)->cause = cause_of((*draft)->stored.finding);
    save(**draft);
  };
  const std::variant<Case, Outcome> conclusion =
      investigate(examiner, std::move(lead), result, guidance);
  const auto* finding = std::get_if<Case>(&conclusion);
  const auto [cause, is_new] = finding != nullptr
                                   ? record(examiner, *finding, found_after.value_or(since(start_)))
                                   : std::pair<std::string, bool>();

  const Lock lock(mutex_);
  if (draft) {
    const std::filesystem::path path = (*draft)->stored.path;
    drafts_.erase(*draft);
    retire(path);
  }
  if (is_exhaustion(failure) && hangs_in_hand_ > 0) --hangs_in_hand_;
  if (!is_new) wasted_.at(static_cast<std::size_t>(prospect)) += since(begun);
  if (finding == nullptr) return {std::get<Outcome>(conclusion)};
  return count(cause, finding->failure.kind == failure.kind ? failure : finding->failure);
}

std::vector<Finding>::iterator Findings::group_of(const Case& finding) {
  const auto same = with_cause(findings_, cause_of(finding));
  if (same != findings_.end()) return same;
  return std::find_if(findings_.begin(), findings_.end(), [&](const Finding& other) {
    return stands_for(other.stored.finding, finding);
  });
}

void Findings::absorb_larger(Finding& smaller) {
  for (auto other = findings_.begin(); other != findings_.end();) {
    if (!other->ours || other->is_known() ||
        !stands_for(smaller.stored.finding, other->stored.finding)) {
      ++other;
      continue;
    }
    smaller.count += other->count;
    smaller.found_after = std::min(smaller.found_after, other->found_after);
    absorbed_[other->cause] = smaller.cause;
    const std::filesystem::path path = other->stored.path;
    other = findings_.erase(other);
    if (path != smaller.stored.path) retire(path);
  }
}

std::pair<std::string, bool> Findings::record(Examiner& examiner, const Case& finding,
                                              Seconds found_after) {
  Finding entry{{finding}, cause_of(finding), 0, found_after, true};
  const auto is_new = [&] {
    const Lock lock(mutex_);
    return group_of(finding) == findings_.end();
  };
  // A stored case of this cause stands for it, a known one first, but only while it still fails.
  for (const Status status : {Status::Known, Status::Fixed, Status::Open}) {
    for (auto old = stored_.begin(); old != stored_.end() && entry.stored.path.empty(); ++old) {
      if (old->finding.status != status || !same_sort(old->finding, finding) ||
          (!old->finding.shrunk && status == Status::Open && finding.shrunk))
        continue;
      if (!is_new() || !stands_for(old->finding, finding) ||
          !is_same_failure(old->finding, recheck(examiner, old->finding, Wait::Learnt)))
        continue;
      entry.stored = *old;
      entry.cause = cause_of(old->finding);
      entry.ours = false;
    }
  }
  const Lock lock(mutex_);
  if (const auto group = group_of(entry.stored.finding); group != findings_.end()) {
    // Of a user's file, the first formula with a cause is the one that is shown.
    if (group->ours && entry.ours && group->cause == entry.cause && !finding.question.spec &&
        (finding.shrunk || !group->stored.finding.shrunk) &&
        is_smaller(finding, group->stored.finding)) {
      group->stored.finding = finding;
      save(*group);
    }
    return {group->cause, false};
  }
  save(entry);
  absorb_larger(entry);
  findings_.push_back(std::move(entry));
  if (settings_.on_new) settings_.on_new(findings_.back());
  return {findings_.back().cause, true};
}

void Findings::save(Finding& finding) {
  if (!finding.ours) return;
  finding.stored.finding.seen[settings_.run] = std::max<std::uint64_t>(finding.count, 1);
  if (settings_.corpus.empty()) return;
  const std::filesystem::path old =
      std::exchange(finding.stored.path, save_case(settings_.corpus, finding.stored.finding));
  retire(old);
}

void Findings::retire(const std::filesystem::path& path) const {
  const auto uses = [&](const Finding& finding) { return finding.stored.path == path; };
  const bool earlier =
      std::any_of(stored_.begin(), stored_.end(),
                  [&](const StoredCase& old) { return old.path == path && old.finding.shrunk; }) &&
      !resumed_.contains(path);
  if (!path.empty() && !earlier && std::none_of(findings_.begin(), findings_.end(), uses) &&
      std::none_of(drafts_.begin(), drafts_.end(), uses))
    retire_case(path);
}

Resolution Findings::adopt(Examiner& examiner, const Case& finding) {
  try {
    return count(record(examiner, finding, since(start_)).first, finding.failure);
  } catch (const Stopped&) {
    // With no time to see whether a known case still fails, it excuses nothing.
    const Lock lock(mutex_);
    save(findings_.emplace_back(Finding{{finding}, cause_of(finding), 1, since(start_), true}));
    return {finding.failure, false, findings_.back().cause};
  }
}

void Findings::add_replayed(StoredCase stored) {
  const Lock lock(mutex_);
  std::string cause = cause_of(stored.finding);
  replayed_.push_back({std::move(stored), std::move(cause), 1, since(start_)});
}

void Findings::resume(const std::map<std::string, std::uint64_t>& counts) {
  const Lock lock(mutex_);
  for (const StoredCase& old : stored_) {
    const auto count = counts.find(cause_of(old.finding));
    if (count == counts.end()) continue;
    const Finding entry{old,
                        count->first,
                        count->second,
                        {},
                        old.finding.status == Status::Open && old.finding.seen.size() == 1 &&
                            old.finding.seen.contains(settings_.run)};
    if (entry.ours) resumed_.insert(old.path);
    const auto group = with_cause(findings_, entry.cause);
    if (group == findings_.end()) {
      findings_.push_back(entry);
    } else if (entry.is_known()) {
      *group = entry;
    }
  }
}

std::map<std::string, std::uint64_t> Findings::counts() const {
  const Lock lock(mutex_);
  std::map<std::string, std::uint64_t> result;
  for (const Finding& finding : findings_) result[finding.cause] = finding.count;
  return result;
}

std::size_t Findings::new_count() const {
  const Lock lock(mutex_);
  return static_cast<std::size_t>(
      std::count_if(findings_.begin(), findings_.end(),
                    [](const Finding& finding) { return !finding.is_known(); }));
}

void Findings::save_counts() {
  const Lock lock(mutex_);
  for (Finding& finding : findings_) save(finding);
}

std::vector<Finding> Findings::finish() {
  const Lock lock(mutex_);
  // A draft that the end of the run overtook stays, unless its sort has been settled meanwhile.
  for (Finding& draft : std::exchange(drafts_, {})) {
    if (is_likely_old(draft.stored.finding)) {
      retire(draft.stored.path);
    } else {
      findings_.push_back(std::move(draft));
    }
  }
  std::vector<Finding> all = replayed_;
  std::sort(all.begin(), all.end(),
            [](const Finding& a, const Finding& b) { return a.stored.path < b.stored.path; });
  for (const Finding& finding : findings_) {
    const auto same = [&](const Finding& other) {
      return other.stored.path == finding.stored.path;
    };
    if (std::none_of(replayed_.begin(), replayed_.end(), same)) all.push_back(finding);
  }
  return all;
}

}  // namespace mltl
