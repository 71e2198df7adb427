#include "harness/judge/examiner.hpp"

#include "adapters/process/interrupt.hpp"
#include "corpus/shrink/shrink.hpp"
#include "oracle/logic/normal_forms.hpp"

namespace mltl {

Seconds Examiner::limit(Wait wait) const {
  if (wait != Wait::Stuck) return tool_.timeout();
  // Ten times a fast tool's limit is under a second, which a busy machine can take from anyone.
  const Seconds timeout = tool_.timeout();
  return std::max(10 * adapter_->learnt_limit(timeout),
                  std::clamp(Seconds(5), timeout, 10 * timeout));
}

Trial Examiner::try_spec(const SpecFiles& files, const std::vector<std::string>& options, Wait wait,
                         bool alone) {
  check_stop(stop_);
  return run_trial(*adapter_, files, options, {limit(wait), wait == Wait::Learnt, stop_}, alone,
                   abilities_.limits.length);
}

Examined Examiner::examine_files(const Question& question, Wait wait, bool alone,
                                 LatestTrial& latest) {
  const SpecQuestion& spec = question.spec.value();
  const bool shares_run = latest.question != nullptr &&
                          latest.question->options == question.options &&
                          latest.question->spec.value().files == spec.files;
  if (!shares_run) latest = {&question, try_spec(spec.files, question.options, wait, alone)};
  const Trial& trial = latest.trial;
  const Answer answer = trial.no_answer ? Answer(*trial.no_answer) : Verdicts();
  if (trial.failure(spec.id) == nullptr) return {answer, trial.outcome(spec.id)};
  if (shares_run && trial.no_answer)
    return {answer,
            Inconclusive{"the run of its file failed, which counts for the file's first formula"}};
  return {answer, trial.case_of(spec).failure};
}

std::vector<Examined> Examiner::ask_and_judge(std::span<const Question> questions, Wait wait,
                                              bool alone) {
  check_stop(stop_);
  const auto needs_dual = [&](const Question& question) {
    return abilities_.semantics == Semantics::Complete && ends_early(question);
  };
  std::vector<Examined> results(questions.size());
  std::vector<std::size_t> taken;
  std::vector<Question> asked;
  LatestTrial latest;
  asked.reserve(questions.size());
  for (std::size_t i = 0; i < questions.size(); ++i) {
    if (auto why = abilities_.refusal(questions[i])) {
      results[i] = {unsupported(*why), Skipped{std::move(*why)}};
      continue;
    }
    if (questions[i].spec) {
      results[i] = examine_files(questions[i], wait, alone, latest);
      continue;
    }
    taken.push_back(i);
    alone = alone || !questions[i].earlier.empty();
    asked.push_back(questions[i]);
    if (!needs_dual(questions[i])) continue;
    Question twin = questions[i];
    twin.formula = dual(twin.formula);
    // Where the tool cannot take the dual, the formula stands in, so that replies stay in pairs.
    asked.push_back(abilities_.refusal(twin) ? questions[i] : twin);
  }
  if (asked.empty()) return results;

  const Patience patience{limit(wait), wait == Wait::Learnt, stop_};
  std::vector<Answer> answers =
      alone ? adapter_->Adapter::ask(asked, patience) : adapter_->ask(asked, patience);
  auto answer = answers.begin();
  for (const std::size_t i : taken) {
    Examined& result = results[i];
    const auto index = static_cast<std::size_t>(answer - answers.begin());
    result.answer = std::move(*answer++);
    const Deadline deadline =
        std::min(stop_, after(wait == Wait::Learnt ? Seconds(1) : Seconds(20)));
    result.outcome = needs_dual(questions[i])
                         ? judge_duals(result.answer, *answer++)
                         : judge(questions[i], result.answer, abilities_.semantics, deadline);
    if (!alone && result.failure() != nullptr) result.history = adapter_->history_of(index);
  }
  return results;
}

}  // namespace mltl
