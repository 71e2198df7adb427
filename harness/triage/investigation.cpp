#include "harness/triage/investigation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/protocol.hpp"
#include "corpus/shrink/shrink.hpp"
#include "harness/triage/diagnose.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/logic/normal_forms.hpp"

namespace mltl {
namespace {

std::string answer_text(const Examined& result) {
  const auto* formula = std::get_if<Formula>(&result.answer);
  if (std::holds_alternative<NoAnswer>(result.answer) && result.failure() != nullptr)
    return fmt::format("{} {}", result.failure()->family(), result.failure()->message);
  return formula != nullptr ? excerpt(*formula, 1000)
                            : printable(protocol::write_reply(result.answer), 1000);
}

class Investigation {
 public:
  Investigation(Examiner& examiner, Case lead, const Guidance& guidance)
      : examiner_(examiner),
        guidance_(guidance),
        case_(std::move(lead)),
        original_(case_.question.formula) {
    case_.shrunk = false;
  }

  std::variant<Case, Outcome> run(const Examined& first) {
    if (is_exhaustion(case_.failure)) {
      const Examined again = examiner_.examine(case_.question, Wait::Learnt);
      if (again.failure() == nullptr) return again.outcome;
      case_.failure = *again.failure();
      return is_exhaustion(case_.failure) ? exhaustion() : ordinary(again);
    }
    return ordinary(first);
  }

 private:
  static bool passes(const Examined& result) {
    return std::holds_alternative<Agree>(result.outcome);
  }
  bool fails_alike(const Examined& result) const {
    return result.failure() != nullptr && result.failure()->family() == case_.failure.family();
  }

  void accept(const Question& question, const Failure& failure) {
    case_.question = question;
    case_.failure = failure;
    last_report_ = Clock::now();
    if (guidance_.on_confirmed) guidance_.on_confirmed(case_);
  }

  /// A generator may make another trace each time, so it gets several chances to fail again.
  Examined confirm(const Question& question) {
    Examined result = examiner_.examine_alone(question, Wait::Full);
    for (int more = question.claim == Claim::Generate ? 5 : 0; more > 0 && passes(result); --more)
      result = examiner_.examine_alone(question, Wait::Full);
    return result;
  }

  std::variant<Case, Outcome> ordinary(const Examined& first) {
    const Examined fresh = confirm(case_.question);
    const bool alike_in_pairs = case_.failure.detail == detail_text::contradiction &&
                                std::holds_alternative<Skipped>(fresh.outcome);
    if ((passes(fresh) || alike_in_pairs) && examiner_.batches_faithfully())
      return flaky(case_.question, first, fresh);
    if (fresh.failure() == nullptr || is_exhaustion(*fresh.failure()))
      return Inconclusive{"a failure did not show again when its case ran alone"};
    accept(case_.question, *fresh.failure());
    latest_ = fresh;
    try_longer_trace();
    return minimise();
  }

  Case minimise() {
    const Shrunk shrunk = reduce(Seconds(60));
    const Examined last = confirm(shrunk.question);
    if (examiner_.batches_faithfully() && shrunk.question.claim != Claim::Generate) {
      if (passes(last)) return flaky(shrunk.question, latest_, last);
      for (int repeat = 0; repeat < 8; ++repeat) {
        if (const Examined again = examiner_.examine(shrunk.question, Wait::Learnt); passes(again))
          return flaky(shrunk.question, latest_, again);
      }
    }
    if (fails_alike(last)) {
      case_.shrunk = shrunk.finished;
      accept(shrunk.question, *last.failure());
    }
    return try_longer_trace() ? minimise() : conclude();
  }

  /// Waiting out a large case proves nothing and costs much, so here shrinking comes first.
  std::variant<Case, Outcome> exhaustion() {
    const Inconclusive slow{"out of time or memory on a large case"};
    const Shrunk shrunk =
        reduce(Seconds(is_small(case_.question, examiner_.abilities()) ? 20 : 1.5));
    if (!is_small(shrunk.question, examiner_.abilities())) return slow;
    const Examined last = examiner_.examine_alone(shrunk.question, Wait::Stuck);
    if (last.failure() != nullptr && !is_exhaustion(*last.failure())) {
      case_.question = shrunk.question;
      case_.failure = *last.failure();
      return ordinary(last);
    }
    if (last.failure() == nullptr) return shrunk.question == case_.question ? last.outcome : slow;
    Failure failure = *last.failure();
    if (failure.kind == Kind::Hang)
      failure.message =
          fmt::format("no answer after {:.2g} s", examiner_.limit(Wait::Stuck).count());
    case_.shrunk = shrunk.finished;
    accept(shrunk.question, failure);
    return conclude();
  }

  Case flaky(const Question& question, const Examined& failing, const Examined& passing) {
    case_.question = question;
    case_.failure = {.kind = Kind::Flaky,
                     .message = "the same question got two answers, one of them right",
                     .answers = {answer_text(failing), answer_text(passing)}};
    case_.diagnosis = {};
    const auto comes_and_goes = [&](std::span<const Question> batch) -> std::optional<StillFails> {
      std::array<std::string, 2> answers;
      for (int repeat = 0; repeat < 12 && (answers[0].empty() || answers[1].empty()); ++repeat) {
        const Examined result = examiner_.examine(batch[0], Wait::Learnt);
        if (passes(result) || (result.failure() != nullptr && !is_exhaustion(*result.failure())))
          answers.at(passes(result) ? 1 : 0) = answer_text(result);
      }
      if (answers[0].empty() || answers[1].empty()) return std::nullopt;
      case_.question = batch[0];
      case_.failure.answers.assign(answers.begin(), answers.end());
      return StillFails{};
    };
    accept(question, Failure(case_.failure));
    case_.shrunk = shrink(question, 0, settings(Seconds(2)), comes_and_goes).finished;
    return case_;
  }

  /// The same case with its trace continued. Of a formula and its dual, either may be the wrong
  /// one.
  std::vector<Question> continuations() const {
    Question longer = case_.question;
    const Failure& failure = case_.failure;
    if (failure.detail == detail_text::early && failure.witness) {
      longer.trace = failure.witness->slice(0, failure.witness->size() + longer.formula.wpd());
      return {longer};
    }
    if (!ends_early(longer) || longer.formula.complen() > 1'000'000) return {};
    std::vector<Question> questions;
    for (const bool filling : {false, true}) {
      Trace rest(longer.formula.complen() - case_.question.trace.size());
      for (const std::string& atom : atoms(longer.formula))
        rest.column(atom) = Bits(rest.size(), filling);
      longer.trace = case_.question.trace.append(rest);
      questions.push_back(longer);
      if (failure.detail == detail_text::contradiction)
        questions.emplace_back(longer).formula = dual(longer.formula);
    }
    return questions;
  }

  /// A fault that shows at the end of a trace is often an ordinary one, and is then reported as
  /// that.
  bool try_longer_trace() {
    const auto is_plain = [&](const Examined& result) {
      return result.failure() != nullptr && result.failure()->kind == case_.failure.kind &&
             result.failure()->detail.empty();
    };
    for (const Question& longer : continuations()) {
      const Examined result = examiner_.examine(shielded(longer), Wait::Learnt);
      if (!is_plain(result)) continue;
      const Examined fresh = confirm(longer);
      if (!is_plain(fresh)) continue;
      case_.shrunk = false;
      accept(longer, *fresh.failure());
      latest_ = fresh;
      return true;
    }
    return false;
  }

  Question shielded(Question question) const {
    for (const std::string& option : guidance_.shields) question = with_option(question, option);
    return question;
  }

  ShrinkSettings settings(Seconds time) const {
    return {.abilities = examiner_.abilities(),
            .avoided_ops = guidance_.avoided_ops,
            .keep_atoms = !case_.names.empty(),
            .deadline = after(time)};
  }

  std::optional<StillFails> first_failing(std::span<const Question> batch) {
    std::vector<Question> asked;
    for (const Question& question : batch) asked.push_back(shielded(question));
    const bool exhausting = is_exhaustion(case_.failure);
    std::vector<Examined> results = examiner_.examine(asked, Wait::Learnt);
    for (std::size_t i = 0; i < batch.size(); ++i) {
      if (!fails_alike(results[i]) || (guidance_.is_old && guidance_.is_old(batch[i], results[i])))
        continue;
      // A busy machine can make any one call late.
      if (exhausting && !fails_alike(examiner_.examine(asked[i], Wait::Learnt))) continue;
      latest_ = std::move(results[i]);
      if (std::count(parts_.begin(), parts_.end(), batch[i].formula) > 0)
        smallest_part_ = batch[i].formula;
      if (!exhausting && since(last_report_) > Seconds(3)) {
        if (const Examined fresh = confirm(batch[i]); fails_alike(fresh))
          accept(batch[i], *fresh.failure());
        last_report_ = Clock::now();
      }
      return StillFails{i, latest_.failure()->position.value_or(0)};
    }
    return std::nullopt;
  }

  Shrunk reduce(Seconds time) {
    if (!case_.origin.source.empty()) parts_ = subformulas(original_);
    ShrinkSettings limits = settings(time);
    // Every candidate of a batch that hangs is waited for.
    if (is_exhaustion(case_.failure))
      limits.abilities.batch = std::min<std::size_t>(limits.abilities.batch, 16);
    return shrink(Question(case_.question), case_.failure.position.value_or(0), limits,
                  [this](std::span<const Question> batch) { return first_failing(batch); });
  }

  Case conclude() {
    // A shrunk formula is its own smallest failing part. For a user's formula, name a part of
    // theirs.
    if (case_.shrunk)
      case_.diagnosis.subformula =
          case_.origin.source.empty() ? case_.question.formula : smallest_part_.value_or(original_);
    diagnose(examiner_, case_);
    return case_;
  }

  Examiner& examiner_;
  const Guidance& guidance_;
  Case case_;
  Formula original_;
  std::vector<Formula> parts_;
  std::optional<Formula> smallest_part_;
  /// The latest failing answer to the smallest question so far.
  Examined latest_;
  Clock::time_point last_report_ = Clock::now();
};

}  // namespace

bool is_exhaustion(const Failure& failure) {
  return failure.kind == Kind::Hang || failure.detail == memory_detail ||
         failure.detail == flood_detail;
}

bool is_small(const Question& question, const Abilities& abilities) {
  const Formula& formula = question.formula;
  if (formula.size() > 12) return false;
  if (question.claim == Claim::Eval || question.claim == Claim::Monitor) {
    const auto length = static_cast<double>(question.trace.size() + 1);
    // An eager monitor may search the continuations, and a plain tool may copy the trace at each
    // step.
    const double steps = naive_cost(formula) * (question.claim == Claim::Monitor ? length : 1);
    return steps <= 2e4 && steps * length <= 2e7 && formula.complen() <= 1100 && length <= 1100;
  }
  const std::uint64_t cells = std::max<std::size_t>(1, atoms(formula).size()) *
                              std::min<std::uint64_t>(formula.complen(), 1000);
  return formula.depth() <= 6 && cells <= abilities.easy_cells &&
         question.length + question.trace.size() <= 12;
}

std::variant<Case, Outcome> investigate(Examiner& examiner, Case lead, const Examined& first,
                                        const Guidance& guidance) {
  return Investigation(examiner, std::move(lead), guidance).run(first);
}

}  // namespace mltl
