#include "harness/triage/reduction.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/triage/confirm.hpp"
#include "harness/triage/file_reduction.hpp"
#include "harness/triage/sequence.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/logic/normal_forms.hpp"

namespace mltl {
namespace {

class Reduction {
 public:
  Reduction(Examiner& examiner, Case confirmed, Guidance guidance)
      : examiner_(examiner),
        guidance_(std::move(guidance)),
        case_(std::move(confirmed)),
        original_(case_.question.formula) {
    if (!case_.origin.source.empty()) parts_ = subformulas(original_);
  }

  std::variant<Case, Outcome> run() {
    if (case_.question.spec) {
      case_ = reduce_files(examiner_, case_, after(guidance_.time),
                           [this](const Question& question, const Examined& result) {
                             return first_admitted({{question, result}}).has_value();
                           });
      if (case_.question.spec) return confirmed_files();
      original_ = case_.question.formula;
    }
    if (is_exhaustion(case_.failure)) return exhaustion();
    if (case_.failure.kind == Kind::Flaky) return flaky();
    if (!case_.question.earlier.empty()) return sequence();
    try_longer_trace();
    return minimise();
  }

 private:
  void accept(const Question& question, const Failure& failure) {
    case_.question = question;
    case_.failure = failure;
    last_report_ = Clock::now();
    if (guidance_.on_progress) guidance_.on_progress(case_);
  }

  std::variant<Case, Outcome> minimise() {
    // A failure that shows one time in two gets through these once in 500.
    constexpr int repeats = 8;
    const Shrunk shrunk = descend(guidance_.time);
    const Examined last = ask_afresh(examiner_, shrunk.question);
    if (examiner_.batches_faithfully() && shrunk.question.claim != Claim::Generate) {
      Examined again = last;
      for (int repeat = 0; repeat < repeats && !again.passed(); ++repeat) {
        if (again.failure() != nullptr && latest_.failure() == nullptr) latest_ = again;
        again = examiner_.examine(shrunk.question, Wait::Learnt);
      }
      if (again.passed()) {
        case_.question = shrunk.question;
        case_ = unrepeated(examiner_, case_, latest_, again);
        return case_.question.earlier.empty() ? flaky() : sequence();
      }
    }
    if (last.fails_like(case_.failure)) {
      accept(shrunk.question, *last.failure());
      case_.shrunk = shrunk.finished;
    } else if (examiner_.has_warm_compiler() &&
               !ask_afresh(examiner_, case_.question).fails_like(case_.failure)) {
      return not_seen_alone;
    }
    if (try_longer_trace()) return minimise();
    return conclude();
  }

  /// Waiting out a large case proves nothing and costs much, so here shrinking comes first.
  std::variant<Case, Outcome> exhaustion() {
    const Abilities& abilities = examiner_.abilities();
    const Seconds time =
        std::min(guidance_.time, Seconds(is_small(case_.question, abilities) ? 20 : 1.5));
    const Shrunk shrunk =
        case_.question.earlier.empty() ? descend(time) : Shrunk{sequence().question, true};
    if (!is_small(shrunk.question, abilities)) return too_large_to_wait_for;
    const Examined last = examiner_.examine_alone(shrunk.question, Wait::Stuck);
    if (last.failure() == nullptr)
      return shrunk.question == case_.question ? last.outcome : too_large_to_wait_for;
    Failure failure = *last.failure();
    if (failure.kind == Kind::Hang)
      failure.message =
          fmt::format("no answer after {:.2g} s", examiner_.limit(Wait::Stuck).count());
    accept(shrunk.question, failure);
    if (!is_exhaustion(failure)) return run();
    case_.shrunk = shrunk.finished;
    return conclude();
  }

  std::variant<Case, Outcome> confirmed_files() {
    const bool waits = is_exhaustion(case_.failure);
    if (waits && !is_small(case_.question, examiner_.abilities())) return too_large_to_wait_for;
    const Examined last = examiner_.examine_alone(case_.question, waits ? Wait::Stuck : Wait::Full);
    if (!last.fails_like(case_.failure)) return not_seen_alone;
    case_.failure = *last.failure();
    return case_;
  }

  Case flaky() {
    const auto comes_and_goes = [&](std::span<const Question> batch) -> std::optional<StillFails> {
      constexpr int repeats = 12;
      std::array<std::string, 2> answers;
      for (int repeat = 0; repeat < repeats && (answers[0].empty() || answers[1].empty());
           ++repeat) {
        const Examined result = examiner_.examine(batch[0], Wait::Learnt);
        if (result.passed() || (result.failure() != nullptr && !is_exhaustion(*result.failure())))
          answers.at(result.passed() ? 1 : 0) = answer_text(result);
      }
      if (answers[0].empty() || answers[1].empty()) return std::nullopt;
      case_.question = batch[0];
      case_.failure.answers.assign(answers.begin(), answers.end());
      return StillFails{};
    };
    case_.shrunk =
        shrink(Question(case_.question), 0, settings(Seconds(2)), comes_and_goes).finished;
    return case_;
  }

  Case sequence() {
    // Each candidate starts a process.
    constexpr Seconds time{15};
    return shortened(
        examiner_, case_, settings(std::min(guidance_.time, time)),
        [this](const Question& question, const Examined& result) {
          return guidance_.guard.first_admitted({&question, 1}, {result.failure(), 1}).has_value();
        });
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
      const Examined result = examiner_.examine(longer, Wait::Learnt);
      if (!is_plain(result) || !first_admitted({{longer, result}})) continue;
      const Examined fresh = ask_afresh(examiner_, longer);
      if (!is_plain(fresh)) continue;
      case_.shrunk = false;
      accept(longer, *fresh.failure());
      latest_ = fresh;
      return true;
    }
    return false;
  }

  ShrinkSettings settings(Seconds time) const {
    return {.abilities = examiner_.abilities(),
            .avoided_ops = guidance_.avoided_ops,
            .keep_atoms = !case_.names.empty(),
            .deadline = after(time)};
  }

  /// The first of these failures that neither a refuted finding explains nor the baseline shares.
  std::optional<std::size_t> first_admitted(const std::vector<Suspect>& failing) {
    const std::vector<Attribution> causes = attribute(examiner_, guidance_.refuted, failing);
    std::vector<std::size_t> places;
    std::vector<Question> questions;
    std::vector<Failure> failures;
    for (std::size_t i = 0; i < failing.size(); ++i) {
      if (causes[i].cause) continue;
      places.push_back(i);
      questions.push_back(failing[i].question);
      failures.push_back(std::get<Failure>(failing[i].result.outcome));
    }
    const std::optional<std::size_t> first = guidance_.guard.first_admitted(questions, failures);
    return first ? std::optional(places[*first]) : std::nullopt;
  }

  std::optional<StillFails> first_failing(std::span<const Question> batch) {
    std::vector<Examined> results = examiner_.examine(batch, Wait::Learnt);
    // Admitting a candidate takes calls of its own, and one of the first few will do as a rule.
    for (std::size_t next = 0, most = 8; next < batch.size(); most *= 8) {
      std::vector<std::size_t> places;
      std::vector<Suspect> failing;
      for (; next < batch.size() && failing.size() < (is_exhaustion(case_.failure) ? 1 : most);
           ++next) {
        if (!results[next].fails_like(case_.failure)) continue;
        // A busy machine can make any one call late.
        if (is_exhaustion(case_.failure) &&
            !examiner_.examine(batch[next], Wait::Learnt).fails_like(case_.failure))
          continue;
        places.push_back(next);
        failing.push_back({batch[next], std::move(results[next])});
      }
      if (const std::optional<std::size_t> first = first_admitted(failing))
        return StillFails{places[*first], take(std::move(failing[*first]))};
    }
    return std::nullopt;
  }

  /// Notes a candidate that shrinking goes on from, and returns the position at which it fails.
  std::size_t take(Suspect candidate) {
    constexpr Seconds between_reports{3};
    const Question& question = candidate.question;
    latest_ = std::move(candidate.result);
    if (std::count(parts_.begin(), parts_.end(), question.formula) > 0)
      smallest_part_ = question.formula;
    if (guidance_.on_progress && !is_exhaustion(case_.failure) &&
        since(last_report_) > between_reports) {
      if (const Examined fresh = ask_afresh(examiner_, question); fresh.fails_like(case_.failure))
        accept(question, *fresh.failure());
      last_report_ = Clock::now();
    }
    return std::get<Failure>(latest_.outcome).position.value_or(0);
  }

  Shrunk descend(Seconds time) {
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
    return case_;
  }

  Examiner& examiner_;
  Guidance guidance_;
  Case case_;
  Formula original_;
  std::vector<Formula> parts_;
  std::optional<Formula> smallest_part_;
  /// The latest failing answer to the smallest question so far.
  Examined latest_;
  Clock::time_point last_report_ = Clock::now();
};

}  // namespace

std::variant<Case, Outcome> reduce(Examiner& examiner, Case confirmed, Guidance guidance) {
  return Reduction(examiner, std::move(confirmed), std::move(guidance)).run();
}

}  // namespace mltl
