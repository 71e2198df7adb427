#include "harness/triage/triage.hpp"

#include <algorithm>
#include <thread>

#include "adapters/process/interrupt.hpp"
#include "corpus/store/complexity.hpp"
#include "corpus/store/grouping.hpp"
#include "harness/evidence/diagnose.hpp"
#include "harness/triage/confirm.hpp"
#include "harness/triage/reduction.hpp"
#include "harness/triage/survey.hpp"

namespace mltl {
namespace {

/// An old or a mended fault is only named, so its case need not be the smallest.
constexpr Seconds time_to_name_a_fault{3};
/// A case of more nodes is worth shrinking from another start.
constexpr std::uint64_t readable_nodes = 8;

std::optional<Change> change_of(const Lead& lead) {
  if (lead.is_fix) return Change::Fixed;
  return lead.standing ? std::optional(change_for(*lead.standing)) : std::nullopt;
}

bool decides_the_exit(const Lead& lead) {
  return change_of(lead).value_or(Change::New) == Change::New;
}

bool is_merely_slow(const Lead& lead, const Abilities& abilities) {
  return is_exhaustion(lead.finding.failure) && !is_small(lead.finding.question, abilities);
}

Builds sides_for(const Builds& builds, const Lead& lead) {
  return lead.is_fix ? builds.swapped() : builds;
}

/// Returns what the lead turned out to be, if it is no failure.
std::optional<Outcome> confirm_and_compare(const Builds& sides, Lead& lead) {
  std::variant<Case, Outcome> confirmed = confirm(sides.tool, lead.finding, lead.result);
  if (auto* outcome = std::get_if<Outcome>(&confirmed)) return std::move(*outcome);
  lead.finding = std::get<Case>(std::move(confirmed));
  lead.result.outcome = lead.finding.failure;
  lead.confirmed = true;
  if (sides.baseline != nullptr)
    lead.standing = compare_alone(*sides.baseline, lead.finding, Wait::Learnt);
  if (lead.is_fix && lead.standing != Standing::Passes) return Agree{};
  return std::nullopt;
}

void compare_all(Examiner& baseline, std::list<Lead>& leads) {
  std::vector<Lead*> waiting;
  std::vector<Question> questions;
  std::vector<Failure> failures;
  for (Lead& lead : leads) {
    if (lead.standing || lead.is_fix) continue;
    waiting.push_back(&lead);
    questions.push_back(lead.finding.question);
    failures.push_back(lead.finding.failure);
  }
  const std::vector<Standing> standings = compare(baseline, questions, failures, Wait::Learnt);
  for (std::size_t i = 0; i < waiting.size(); ++i) waiting[i]->standing = standings[i];
}

Guidance guidance_for(const Builds& sides, const Lead& lead, const std::vector<Pattern>& patterns) {
  Guidance guidance{{sides.baseline, lead.standing.value_or(Standing::Passes)},
                    lead.attribution.refuted};
  if (change_of(lead) == Change::Old) guidance.time = time_to_name_a_fault;
  for (const Pattern& pattern : patterns) {
    const Case& other = *pattern.finding;
    if (other.failure.kind == lead.finding.failure.kind && basis_of(other) > Basis::Size &&
        basis_of(other) != Basis::Constant && operator_count(other.question.formula) == 1)
      guidance.avoided_ops |= needed_operators(other).front();
  }
  return guidance;
}

std::set<std::string> blamed_passes(const std::vector<Pattern>& patterns) {
  std::set<std::string> passes;
  for (const Pattern& pattern : patterns) passes.insert(pattern.finding->evidence.pass);
  return passes;
}

}  // namespace

/// One worker at a time shrinks each sort of failure, since a second would most likely find the
/// same.
class Triage::Turn {
 public:
  Turn(Triage& triage, const Lead& lead)
      : triage_(triage), sort_(change_of(lead), lead.finding.failure.kind) {
    const std::lock_guard lock(triage_.turn_mutex_);
    is_ours_ = triage_.in_hand_.insert(sort_).second;
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() {
    const std::lock_guard lock(triage_.turn_mutex_);
    if (is_ours_) triage_.in_hand_.erase(sort_);
  }

  explicit operator bool() const { return is_ours_; }

 private:
  Triage& triage_;
  Sort sort_;
  bool is_ours_ = false;
};

Triage::Triage(TriageSettings settings, Ledger& ledger, std::vector<StoredCase> stored)
    : settings_(settings),
      ledger_(ledger),
      unsurveyed_(std::move(stored)),
      // What a mark excuses for its shape alone may be another fault, which decides the exit
      // status.
      marks_(0.2, Seconds(1), settings.jobs),
      // Behind a finding that fails the run anyway, another fault or a smaller case is worth less.
      repeats_(0.05, Seconds(0.1), settings.jobs),
      // A large case that runs out of time is seldom a hang, and costs seconds to tell.
      slowness_(0.05, Seconds(0.5), settings.jobs),
      // With a baseline, three quarters of the time stay for what is new.
      old_(0.1, Seconds(1), settings.jobs),
      fixes_(0.15, Seconds(1), settings.jobs) {}

void Triage::prepare(const Builds& builds) {
  // A large corpus must not use up the run.
  constexpr Seconds longest{10};
  const std::lock_guard lock(survey_mutex_);
  if (!unsurveyed_) return;
  const Seconds left = builds.tool.stop() == no_deadline
                           ? Seconds::max()
                           : Seconds(builds.tool.stop() - Clock::now());
  remarks_ = survey(builds, *unsurveyed_, ledger_, settings_.open_cases_stand,
                    after(std::min(longest, left / 4)));
  unsurveyed_.reset();
}

/// The steps that many leads can take together: the baseline, and the findings' tests.
void Triage::screen(const Builds& builds, std::list<Lead>& leads) {
  if (builds.baseline != nullptr) compare_all(*builds.baseline, leads);
  const std::uint64_t revision = ledger_.revision();
  std::map<std::optional<Change>, std::vector<Lead*>> by_change;
  for (Lead& lead : leads) {
    if (lead.attributed_at != revision) by_change[change_of(lead)].push_back(&lead);
  }
  for (const auto& [change, group] : by_change) {
    // An old failure is excused whatever its cause, so telling that comes out of the time for them.
    if (change == Change::Old && !settings_.thorough && !old_.has_room()) {
      for (Lead* lead : group) lead->attributed_at = revision;
      continue;
    }
    const auto begun = Clock::now();
    std::vector<Suspect> suspects;
    for (const Lead* lead : group) suspects.push_back({lead->finding.question, lead->result});
    std::vector<Attribution> causes = attribute(sides_for(builds, *group.front()).tool,
                                                ledger_.patterns(change), std::move(suspects));
    for (std::size_t i = 0; i < group.size(); ++i) {
      group[i]->attribution = std::move(causes[i]);
      group[i]->attributed_at = revision;
    }
    if (change == Change::Old) old_.charge(since(begun));
  }
}

/// Whether the lead must be shrunk, however long the run has spent on others.
bool Triage::is_owed(const Lead& lead, const Abilities& abilities) const {
  const Attribution& attribution = lead.attribution;
  if (is_merely_slow(lead, abilities)) return false;
  if (!attribution.cause) return decides_the_exit(lead) || settings_.thorough;
  return settings_.thorough && decides_the_exit(lead) && attribution.cause->excuses &&
         !attribution.tested && !is_exhaustion(lead.finding.failure);
}

/// Otherwise, the time that it may be shrunk in, if it is worth shrinking at all.
TimeShare* Triage::share_for(const Lead& lead, const Abilities& abilities) {
  const std::optional<Pattern>& cause = lead.attribution.cause;
  if (!cause) return is_merely_slow(lead, abilities) ? &slowness_ : (lead.is_fix ? &fixes_ : &old_);
  if (!decides_the_exit(lead) || is_exhaustion(lead.finding.failure)) return nullptr;
  if (!lead.attribution.tested) return cause->excuses ? &marks_ : &repeats_;
  const Case& shown = *cause->finding;
  return !cause->excuses && !lead.finding.question.spec &&
                 (!shown.shrunk || shown.question.formula.size() > readable_nodes)
             ? &repeats_
             : nullptr;
}

Resolution Triage::as_it_is(const Lead& lead, const Abilities& abilities) {
  const auto& [cause, tested, refuted, undecided] = lead.attribution;
  const Failure& failure = lead.finding.failure;
  if (cause && (tested || !is_merely_slow(lead, abilities)))
    return ledger_.count(cause->id, failure, tested,
                         tested && !is_exhaustion(failure) ? &lead.finding.question : nullptr);
  if (lead.is_fix) return {Agree{}};
  if (is_merely_slow(lead, abilities)) return {too_large_to_wait_for};
  if (is_exhaustion(failure)) return {Inconclusive{"both builds ran out of time or memory"}};
  return {failure, true, {}, {}, Change::Old};
}

/// Returns nothing if confirming has changed the lead, so that it must be screened again.
std::optional<Resolution> Triage::investigate(const Builds& builds, Lead& lead, bool owed) {
  const Builds sides = sides_for(builds, lead);
  if (!lead.confirmed) {
    const Case before = lead.finding;
    const std::optional<Change> change = change_of(lead);
    if (std::optional<Outcome> outcome = confirm_and_compare(sides, lead))
      return Resolution{std::move(*outcome)};
    if (change != change_of(lead) || !before.failure.is_like(lead.finding.failure) ||
        !lead.finding.question.earlier.empty()) {
      lead.attributed_at.reset();
      return std::nullopt;
    }
  }
  const Seconds found_after = ledger_.elapsed();
  const std::vector<Pattern> patterns = ledger_.patterns(change_of(lead));
  Guidance guidance = guidance_for(sides, lead, patterns);

  // If the run ends first, the case stands as it is, but only if it alone would fail the run.
  const auto owner = std::hash<std::thread::id>()(std::this_thread::get_id());
  const auto is_kin = [&](const Pattern& pattern) {
    return !pattern.excuses && pattern.finding->failure.kind == lead.finding.failure.kind;
  };
  // On a longer trace, a failure at the end of a short one may turn out to be a marked one.
  const bool may_be_marked = ends_early(lead.finding.question) &&
                             std::any_of(patterns.begin(), patterns.end(),
                                         [](const Pattern& pattern) { return pattern.excuses; });
  if (owed && decides_the_exit(lead) && !lead.attribution.cause && !may_be_marked &&
      lead.attribution.undecided.empty() &&
      lead.standing.value_or(Standing::Passes) == Standing::Passes &&
      std::none_of(patterns.begin(), patterns.end(), is_kin)) {
    guidance.on_progress = [&](Case finding) {
      finding.change = change_of(lead);
      ledger_.draft(owner, finding);
    };
    if (!is_exhaustion(lead.finding.failure) &&
        (!sides.tool.has_warm_compiler() ||
         ask_afresh(sides.tool, lead.finding.question).fails_like(lead.finding.failure)))
      guidance.on_progress(lead.finding);
  }

  std::variant<Case, Outcome> small = reduce(sides.tool, lead.finding, std::move(guidance));
  Case* finding = std::get_if<Case>(&small);
  if (finding != nullptr && sides.baseline != nullptr) {
    const Standing standing =
        compare_alone(*sides.baseline, *finding, settings_.thorough ? Wait::Full : Wait::Learnt);
    finding->change = lead.is_fix ? Change::Fixed : change_for(standing);
    if (lead.is_fix && (standing != Standing::Passes || finding->failure.kind == Kind::Flaky))
      small = Agree{};
  }
  if (auto* outcome = std::get_if<Outcome>(&small)) {
    ledger_.drop_draft(owner);
    return Resolution{lead.is_fix ? Agree{} : std::move(*outcome)};
  }
  const Case found =
      diagnosed(sides.tool, std::get<Case>(std::move(small)), blamed_passes(patterns));
  const std::size_t entry = ledger_.record(found, found_after);
  ledger_.drop_draft(owner);
  const Failure& first = lead.finding.failure;
  return ledger_.count(entry, found.failure.kind == first.kind ? first : found.failure, true);
}

/// Resolves the leads that need no shrinking, and the smallest of the others whose turn it is.
/// Returns whether there was one.
bool Triage::step(const Builds& builds, std::list<Lead>& leads) {
  const Abilities& abilities = builds.tool.abilities();
  screen(builds, leads);
  leads.sort([](const Lead& a, const Lead& b) {
    return std::pair(!decides_the_exit(a), a.finding.question.formula.size()) <
           std::pair(!decides_the_exit(b), b.finding.question.formula.size());
  });
  bool investigated = false;
  for (auto lead = leads.begin(); lead != leads.end();) {
    const bool owed = is_owed(*lead, abilities);
    TimeShare* share = owed ? nullptr : share_for(*lead, abilities);
    std::optional<Resolution> resolution;
    if (!owed && (share == nullptr || !share->has_room())) {
      // A finding that has just come may explain it.
      if (!investigated || lead->attribution.cause) resolution = as_it_is(*lead, abilities);
    } else if (!investigated) {
      const Turn turn(*this, *lead);
      const auto begun = Clock::now();
      investigated = turn && lead->attributed_at == ledger_.revision();
      if (investigated) resolution = investigate(builds, *lead, owed);
      if (investigated && !owed) share->charge(since(begun));
      if (!turn && !owed && (lead->attribution.cause || is_exhaustion(lead->finding.failure)))
        resolution = as_it_is(*lead, abilities);
    }
    if (resolution) lead->on_resolved(*resolution);
    lead = resolution ? leads.erase(lead) : std::next(lead);
  }
  return investigated;
}

void Triage::drain(const Builds& builds, std::list<Lead>& leads, bool to_the_end) {
  if (leads.empty()) return;
  prepare(builds);
  for (auto lead = leads.begin(); settings_.thorough && lead != leads.end();) {
    std::optional<Outcome> outcome;
    if (!lead->confirmed && !is_exhaustion(lead->finding.failure))
      outcome = confirm_and_compare(sides_for(builds, *lead), *lead);
    if (outcome) lead->on_resolved({lead->is_fix ? Agree{} : *outcome});
    lead = outcome ? leads.erase(lead) : std::next(lead);
  }
  while (!leads.empty()) {
    if (step(builds, leads)) continue;
    if (!to_the_end || leads.empty()) return;
    check_stop(builds.tool.stop());
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

Resolution Triage::resolve(const Builds& builds, Lead lead) {
  Resolution result;
  lead.on_resolved = [&](const Resolution& resolution) { result = resolution; };
  std::list<Lead> leads{std::move(lead)};
  drain(builds, leads, true);
  return result;
}

Resolution Triage::adopt(const Case& finding) {
  return ledger_.count(ledger_.record(finding, ledger_.elapsed()), finding.failure, true);
}

bool is_unsettled_failure(const Lead& lead) {
  // One that a mark may well explain, and that has only just come, is as if the run had ended
  // before it.
  constexpr Seconds fair_try{10};
  const std::vector<Pattern>& undecided = lead.attribution.undecided;
  const bool came_too_late = since(lead.came) < fair_try &&
                             std::any_of(undecided.begin(), undecided.end(),
                                         [](const Pattern& pattern) { return pattern.excuses; });
  return lead.confirmed && decides_the_exit(lead) && !lead.attribution.cause &&
         !is_exhaustion(lead.finding.failure) && !came_too_late;
}

void sign(const Builds& builds, Case& finding, bool is_fix) {
  (is_fix ? *builds.baseline : builds.tool).tool().sign(finding);
  finding.tool = builds.tool.tool().info.name;
}

}  // namespace mltl
