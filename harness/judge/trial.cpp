#include "harness/judge/trial.hpp"

#include <fmt/format.h>

namespace mltl {

bool Trial::stopped_on_undefined() const {
  return lowered.undefined_at && no_answer && no_answer->detail != compiler_detail &&
         (no_answer->why == NoAnswer::Why::Crashed || no_answer->why == NoAnswer::Why::Malformed);
}

Case Trial::case_of(const SpecQuestion& question) const {
  const Renaming numbers =
      numbering_as_written(atoms(spec.formulas.at(question.id).formula), limit::atoms);
  Case finding{.names = inverse(numbers)};
  if (const Failure* failed = failure(question.id)) finding.failure = *failed;
  finding = renamed(std::move(finding), numbers);
  finding.semantics = Semantics::Complete;
  finding.question = question_of(question, spec, lowered.trace);
  return finding;
}

Trial run_trial(Adapter& adapter, const SpecFiles& files, const std::vector<std::string>& options,
                const Patience& patience, bool alone, std::uint64_t longest) {
  Trial trial{spec_of(files), {}};
  const Spec& spec = trial.spec;
  trial.lowered = trace_of(files, spec);
  const std::size_t states = trial.lowered.trace.size();
  auto stream =
      states <= longest
          ? adapter.monitor_spec({files, spec, states, options, alone}, patience)
          : unsupported(fmt::format("the trace is past the tool's limit of {} states", longest));
  LogReader reader(spec, states, "its output");
  try {
    if (const auto* text = std::get_if<std::string>(&stream)) reader.add(*text);
  } catch (const InputError& error) {
    stream = malformed("unreadable verdict line", error.what());
  }
  if (auto* none = std::get_if<NoAnswer>(&stream)) {
    trial.no_answer = std::move(*none);
    const Outcome outcome = trial.stopped_on_undefined()
        ? Skipped{"the monitor stops where an int overflows or is divided by zero, which the language leaves open"}
        : judge({}, *trial.no_answer, Semantics::Complete);
    trial.judgements.assign(spec.formulas.size(), {outcome});
    return trial;
  }
  const std::vector<LoggedVerdicts> logged = reader.finish();
  for (std::size_t id = 0; id < logged.size(); ++id)
    trial.judgements.push_back(
        judge_log(spec, spec.formulas[id].formula, trial.lowered, logged[id], after(solving_time)));
  return trial;
}

}  // namespace mltl
