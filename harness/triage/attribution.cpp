#include "harness/triage/attribution.hpp"

#include <algorithm>
#include <map>

#include "corpus/store/grouping.hpp"
#include "corpus/store/sizes.hpp"
#include "harness/evidence/misreading.hpp"
#include "harness/evidence/remedies.hpp"
#include "harness/evidence/stage.hpp"
#include "oracle/logic/dag.hpp"

namespace mltl {
namespace {

/// An atom in place of each constant. Given a trace, it is a new one that has the constant's value.
Question without_constants(Question question) {
  const bool traced = takes_trace(question.claim);
  const Formula always = Formula::atom(numbered_atom(traced ? column_count(question.formula) : 0));
  question.formula = transform(question.formula, [&](const Formula& node) {
    if (!is_constant(node.op())) return node;
    return node.op() == Op::True ? always : !always;
  });
  if (traced) question.trace.column(always.name()) = Bits(question.trace.size(), true);
  return question;
}

/// The question without what the finding needs, if that is something that can be taken away.
std::optional<Question> cured(const Case& finding, Question question) {
  if (question.spec && basis_of(finding) != Basis::Cure) return std::nullopt;
  switch (basis_of(finding)) {
    case Basis::Cure: return with_remedy(std::move(question), {finding.evidence.cure});
    case Basis::Spelling: question.spellings &= ~finding.question.spellings; return question;
    case Basis::Constant: return without_constants(std::move(question));
    case Basis::Size: {
      if (large_sizes(finding.question).front()->what != Size::Of::Atom) return std::nullopt;
      const Renaming lowest = numbering(atoms(question.formula), 0);
      if (lowest.size() >= column_count(finding.question.formula)) return std::nullopt;
      question.formula = renamed(question.formula, lowest);
      question.trace = question.trace.renamed(lowest);
      return question;
    }
    default: return std::nullopt;
  }
}

class Attributor {
 public:
  Attributor(Examiner& examiner, std::vector<Suspect> suspects)
      : examiner_(examiner),
        suspects_(std::move(suspects)),
        results_(suspects_.size()),
        guilty_(suspects_.size()),
        closed_(suspects_.size()) {}

  /// A rewording says more than a pass or an option that cures the same failure. So one that cures
  /// it settles the matter, even if no finding has that cure yet.
  void try_rewording(const Remedy& remedy, std::span<const Pattern> patterns) {
    std::vector<std::size_t> tried;
    std::vector<Question> trials;
    for (std::size_t i = 0; i < suspects_.size(); ++i) {
      auto trial = is_open(i) && !is_exhaustion(failure(i)) && failure(i).detail != compiler_detail
                       ? with_remedy(suspects_[i].question, remedy)
                       : std::nullopt;
      if (!trial) continue;
      tried.push_back(i);
      trials.push_back(std::move(*trial));
    }
    std::vector<Examined> outcomes = examiner_.examine(trials, Wait::Learnt);
    for (std::size_t k = 0; k < tried.size(); ++k) {
      const std::size_t i = tried[k];
      const auto own = std::find_if(patterns.begin(), patterns.end(), [&](const Pattern& pattern) {
        return pattern.finding->evidence.cure == remedy.name &&
               has_trigger(*pattern.finding, suspects_[i].question, failure(i));
      });
      if (own != patterns.end()) {
        weigh_cure(*own, i, {std::move(trials[k]), std::move(outcomes[k])});
      } else if (outcomes[k].passed()) {
        closed_[i] = true;
        std::copy_if(patterns.begin(), patterns.end(), std::back_inserter(results_[i].refuted),
                     [](const Pattern& other) { return basis_of(*other.finding) <= Basis::Cure; });
      }
    }
  }

  void test(const Pattern& pattern) {
    const Case& finding = *pattern.finding;
    const std::vector<std::string>& options = examiner_.abilities().remedies;
    // The rewordings have been tried.
    if (!finding.evidence.cure.empty() && basis_of(finding) != Basis::Site &&
        std::count(options.begin(), options.end(), finding.evidence.cure) == 0)
      return;
    std::vector<std::size_t> tried;
    std::vector<Question> trials;
    for (std::size_t i = 0; i < suspects_.size(); ++i) {
      if (!is_open(i) || !has_trigger(finding, suspects_[i].question, failure(i))) continue;
      if (std::optional<Question> trial = cured(finding, suspects_[i].question)) {
        tried.push_back(i);
        trials.push_back(std::move(*trial));
      } else {
        test_singly(pattern, i);
      }
    }
    std::vector<Examined> outcomes = examiner_.examine(trials, Wait::Learnt);
    for (std::size_t k = 0; k < tried.size(); ++k)
      weigh_cure(pattern, tried[k], {std::move(trials[k]), std::move(outcomes[k])});
  }

  std::vector<Attribution> results() { return std::move(results_); }

 private:
  const Failure& failure(std::size_t i) const {
    return std::get<Failure>(suspects_[i].result.outcome);
  }

  bool is_open(std::size_t i) const { return !results_[i].tested && !closed_[i]; }

  void conclude(const Pattern& pattern, std::size_t i, bool holds_true) {
    if (!holds_true) return results_[i].refuted.push_back(pattern);
    results_[i].cause = pattern;
    results_[i].tested = true;
  }

  void weigh_cure(const Pattern& pattern, std::size_t i, Suspect trial) {
    const Failure* still = trial.result.failure();
    const bool answered = !std::holds_alternative<NoAnswer>(trial.result.answer);
    const bool had_answered = !std::holds_alternative<NoAnswer>(suspects_[i].result.answer);
    if (answered && (!had_answered || (still == nullptr && !std::holds_alternative<Inconclusive>(
                                                               trial.result.outcome))))
      return conclude(pattern, i, true);
    if (still == nullptr || answered != had_answered)
      return results_[i].undecided.push_back(pattern);
    conclude(pattern, i, false);
    suspects_[i] = std::move(trial);
  }

  void test_singly(const Pattern& pattern, std::size_t i) {
    const Case& finding = *pattern.finding;
    const Question& question = suspects_[i].question;
    switch (basis_of(finding)) {
      case Basis::Flakiness:
        if (is_exhaustion(failure(i))) return;
        return conclude(pattern, i,
                        failure(i).kind == Kind::Flaky || passes_now_and_then(question));
      case Basis::History:
        return conclude(
            pattern, i,
            !question.earlier.empty() || examiner_.examine_alone(question, Wait::Learnt).passed());
      case Basis::Pass: {
        // The passes cannot be examined on arithmetic, which shrinking may yet take away.
        if (!without_files(question)) return results_[i].undecided.push_back(pattern);
        std::vector<std::string>& passes = unexplained_passes(i);
        const bool is_guilty = std::erase(passes, finding.evidence.pass) > 0;
        return conclude(pattern, i, is_guilty && passes.empty());
      }
      case Basis::Site: return conclude(pattern, i, true);
      case Basis::Cure: return conclude(pattern, i, false);  // It fails with the option on.
      case Basis::Misreading: {
        const Misreading* misreading = find_misreading(finding.diagnosis.misreading);
        if (misreading != nullptr &&
            !may_explain(*misreading, needed_operators(finding).front() & temporal_ops, question,
                         suspects_[i].result.answer, examiner_.abilities().semantics))
          return conclude(pattern, i, false);
        break;
      }
      default: break;
    }
    if (!results_[i].cause) results_[i].cause = pattern;
  }

  bool passes_now_and_then(const Question& question) {
    constexpr int repeats = 12;
    for (int i = 0; i < repeats; ++i) {
      if (examiner_.examine(question, Wait::Learnt).passed()) return true;
    }
    return false;
  }

  /// The guilty passes that no finding has accounted for yet.
  std::vector<std::string>& unexplained_passes(std::size_t i) {
    std::optional<std::vector<std::string>>& passes = guilty_[i];
    if (passes) return *passes;
    Question program = suspects_[i].question;
    program.trace = {};
    const std::pair key(program.hash(), failure(i).kind);
    if (!stages_.contains(key))
      stages_[key] = stage_at_fault(examiner_, suspects_[i].question, failure(i));
    return passes.emplace(stages_[key].passes);
  }

  Examiner& examiner_;
  std::vector<Suspect> suspects_;
  std::vector<Attribution> results_;
  std::vector<std::optional<std::vector<std::string>>> guilty_;
  /// Those that a rewording cures which no finding has.
  std::vector<bool> closed_;
  /// The cases of one formula share their compile.
  std::map<std::pair<std::uint64_t, Kind>, Stage> stages_;
};

}  // namespace

std::vector<Attribution> attribute(Examiner& examiner, std::span<const Pattern> patterns,
                                   std::vector<Suspect> suspects) {
  Attributor attributor(examiner, std::move(suspects));
  for (const Remedy& remedy : remedies_for(examiner.abilities())) {
    if (!remedy.is_option() && !patterns.empty()) attributor.try_rewording(remedy, patterns);
  }
  for (const Pattern& pattern : patterns) attributor.test(pattern);
  return attributor.results();
}

}  // namespace mltl
