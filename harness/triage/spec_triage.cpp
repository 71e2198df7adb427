#include "harness/triage/spec_triage.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/process/interrupt.hpp"
#include "harness/evidence/diagnose.hpp"
#include "harness/triage/confirm.hpp"
#include "oracle/spec/parts.hpp"

namespace mltl {
namespace {

/// On more states than this, a monitor that is stopped may only have been slow.
constexpr std::size_t longest_hang = 1100;

class SpecTriage {
 public:
  SpecTriage(const Builds& builds, Triage& triage, SpecLead lead)
      : builds_(builds),
        sides_(lead.is_fix ? builds.swapped() : builds),
        examiner_(sides_.tool),
        triage_(triage),
        lead_(std::move(lead)),
        draft_(lead_.draft),
        id_(first_id()),
        case_(lead_.trial.case_of({lead_.files, id_})),
        first_failure_(case_.failure) {
    case_.shrunk = false;
    draft_.position = first_failure_.position.value_or(0);
  }

  SpecFinding run() {
    bool confirmed = !is_exhaustion(first_failure_);
    triage_.prepare(builds_);
    const Standing standing = compared();
    if (lead_.is_fix && standing != Standing::Passes) return concluded({Agree{}});
    guard_ = BaselineGuard(sides_.baseline, standing);
    try {
      for (const Remedy& remedy : remedies_for(examiner_.abilities())) {
        if (lead_.remedies.cures(remedy, id_)) cures_.push_back(remedy);
      }
      for (const Remedy& remedy : cures_)
        advice_.push_back(lead_.remedies.advice(remedy, id_, lead_.scope));
      SpecShrinker shrinker(
          draft_, [this](const SpecQuestion& question) { return still_fails(question); },
          lead_.shrink_until);
      shrinker.isolate();
      if (auto resolution = as_one_formula()) return concluded(std::move(*resolution));
      const bool finished = shrinker.minimise();
      confirmed = confirm();
      if (confirmed) compared();
      if (confirmed) diagnose_small_case();
      if (advice_.empty())
        advice_.emplace_back("none of the flags and rewordings that were tried avoids it");
      case_.shrunk = finished && !kept_whole_;
    } catch (const Stopped&) {
      if (!confirmed) throw;
    }
    if (!confirmed) return concluded({lead_.is_fix ? Outcome(Agree{}) : not_seen_alone});
    return concluded(triage_.adopt(described(case_)));
  }

 private:
  std::size_t first_id() const {
    const std::vector<std::size_t> ids = original_ids(draft_.syntax);
    return draft_.culprit ? std::find(ids.begin(), ids.end(), *draft_.culprit) - ids.begin() : 0;
  }

  /// Puts the smallest case so far to the baseline, and notes its change.
  Standing compared() {
    if (sides_.baseline == nullptr) return Standing::Passes;
    case_.question.options = lead_.options;
    const Standing standing = compare_alone(*sides_.baseline, case_, Wait::Full);
    change_ = lead_.is_fix ? Change::Fixed : change_for(standing);
    return standing;
  }

  bool fails_alike(const Trial& trial, std::size_t id) const {
    return trial.failure(id) != nullptr && trial.failure(id)->is_like(first_failure_) &&
           trial.no_answer.has_value() == lead_.trial.no_answer.has_value();
  }

  std::optional<std::size_t> still_fails(const SpecQuestion& question) {
    const auto attempt = [&] {
      return examiner_.try_spec(question.files, lead_.options, Wait::Learnt, false);
    };
    const Trial trial = attempt();
    if (!fails_alike(trial, question.id)) return std::nullopt;
    // A busy machine can make any one call late.
    if (is_exhaustion(first_failure_) && !fails_alike(attempt(), question.id)) return std::nullopt;
    // What cured the user's failure must cure this one, or else shrinking has slipped to another
    // fault.
    if (!cures_.empty() && !RemedyTrials(examiner_, question.files, lead_.options, trial)
                                .cures(cures_.front(), question.id))
      return std::nullopt;
    Case smaller = trial.case_of(question);
    smaller.question.options = lead_.options;
    if (!guard_.first_admitted({&smaller.question, 1}, {&smaller.failure, 1})) return std::nullopt;
    case_ = std::move(smaller);
    case_.shrunk = false;
    return case_.failure.position.value_or(0);
  }

  /// One plain formula is a case like those of a hunt, and has their shrinking, causes and marks.
  std::optional<Resolution> as_one_formula() {
    if (draft_.syntax.language != Language::Mltl || draft_.syntax.statements.size() != 1)
      return std::nullopt;
    Case plain = described(case_);
    plain.question.spec.reset();
    plain.shrunk = true;
    const Examined result = examiner_.examine_alone(
        plain.question, is_exhaustion(first_failure_) ? Wait::Learnt : Wait::Full);
    if (result.failure() == nullptr) return std::nullopt;
    plain.failure = *result.failure();
    plain.change.reset();
    return triage_.resolve(builds_, {std::move(plain), result, lead_.is_fix});
  }

  bool confirm() {
    if (!case_.question.spec) return false;
    const SpecQuestion question = *case_.question.spec;
    const bool hangs = is_exhaustion(first_failure_);
    if (hangs && case_.question.trace.size() > longest_hang) return false;
    const Trial trial =
        examiner_.try_spec(question.files, lead_.options, hangs ? Wait::Stuck : Wait::Full, true);
    if (fails_alike(trial, question.id)) {
      case_ = trial.case_of(question);
      case_.shrunk = false;
      if (first_failure_.kind == Kind::Hang)
        case_.failure.message =
            fmt::format("no answer after {:.2g} s", examiner_.limit(Wait::Stuck).count());
      return true;
    }
    // The small case does not show it, so the user's own files must.
    case_ = lead_.trial.case_of({lead_.files, id_});
    case_.shrunk = false;
    kept_whole_ = true;
    return !hangs &&
           fails_alike(examiner_.try_spec(lead_.files, lead_.options, Wait::Full, true), id_);
  }

  void diagnose_small_case() {
    if (!case_.question.spec) return;
    const SpecQuestion& question = *case_.question.spec;
    RemedyTrials small(examiner_, question.files, lead_.options, lead_.trial);
    const auto cured_the_file = [&](const Remedy& remedy) {
      return lead_.remedies.cures(remedy, id_);
    };
    std::vector<Remedy> remedies = remedies_for(examiner_.abilities());
    std::stable_partition(remedies.begin(), remedies.end(), cured_the_file);
    for (const Remedy& remedy : remedies) {
      if (!small.cures(remedy, question.id)) continue;
      case_.diagnosis.remedies.push_back(remedy.name);
      if (cures_.empty()) advice_.push_back(lead_.remedies.advice(remedy, id_, lead_.scope));
      if (remedy.rewording != nullptr && remedy.rewording->respell != nullptr)
        name_cell(*remedy.rewording, spec_of(question.files));
    }
    case_.question.options = lead_.options;
    case_.evidence = stage_and_cure(examiner_, case_);
  }

  /// Names the first cell of the small case that a rewording changes, at its place in the user's
  /// trace.
  void name_cell(const Rewording& rewording, const Spec& spec) {
    bool named = lead_.trace_source.empty();
    draft_.sheet.to_csv(spec.column_names(), [&](std::size_t column, const Sheet::Row& row,
                                                 std::string& cell) {
      const Signal& signal = spec.signals.at(column);
      const std::string written = cell;
      if (named || !signal.used || !rewording.respell(signal.type, cell)) return;
      named = true;
      advice_.insert(advice_.begin(),
                     fmt::format("caused by the cell \"{}\" at {}:{}, column {} ({})", written,
                                 lead_.trace_source, row.line,
                                 draft_.sheet.column_of(signal.name).value_or(0) + 1, signal.name));
    });
  }

  std::set<std::size_t> culprits() const {
    const std::vector<std::size_t> ids =
        draft_.culprit ? std::vector{*draft_.culprit} : original_ids(draft_.syntax);
    return {ids.begin(), ids.end()};
  }

  /// The case with its tool, and in the user's terms.
  Case described(Case finding) const {
    sign(builds_, finding, lead_.is_fix);
    finding.change = change_;
    finding.question.options = lead_.options;
    finding.diagnosis.advice = advice_;
    const std::size_t id = *culprits().rbegin();
    const auto written = std::find_if(lead_.user.formulas.begin(), lead_.user.formulas.end(),
                                      [&](const Requirement& other) { return other.id == id; });
    finding.origin = {{},
                      {},
                      lead_.user.place_of(*written),
                      excerpt(written->formula, 500),
                      first_failure_.position};
    for (const Signal& signal : lead_.user.signals) {
      const auto atom = finding.names.find(numbered_atom(signal.column));
      if (lead_.user.language == Language::Mltl && atom != finding.names.end())
        atom->second = signal.name;
    }
    std::erase_if(finding.names, [](const auto& entry) { return entry.first == entry.second; });
    return finding;
  }

  SpecFinding concluded(Resolution resolution) const {
    // The user is told of their own failure, and not of the small case's.
    if (std::holds_alternative<Failure>(resolution.outcome)) resolution.outcome = first_failure_;
    if (lead_.is_fix)
      return {{Agree{}, false, resolution.cause, {}, resolution.change}, culprits()};
    resolution.advice = advice_;
    return {std::move(resolution), culprits()};
  }

  const Builds builds_;
  /// The build that fails, and the other.
  const Builds sides_;
  Examiner& examiner_;
  Triage& triage_;
  BaselineGuard guard_{nullptr, Standing::Passes};
  std::optional<Change> change_;
  SpecLead lead_;
  SpecDraft& draft_;
  /// The failing formula's id in the files as they were first run.
  std::size_t id_;
  /// The smallest so far.
  Case case_;
  Failure first_failure_;
  std::vector<Remedy> cures_;
  std::vector<std::string> advice_;
  bool kept_whole_ = false;
};

}  // namespace

SpecFinding triage_spec(const Builds& builds, Triage& triage, SpecLead lead) {
  return SpecTriage(builds, triage, std::move(lead)).run();
}

}  // namespace mltl
