// Puts random typed specifications to a build of R2U2, to look for false findings.
//
//   typed_specs TOOL FIRST END CORPUS      TOOL is as for --tool, or a name from ./mltlcross.json
//
// A failure that a flag or a rewording cures is the tool's by its own word, since it answers
// differently for the same question. Those are counted by their cure, and the first few of each are
// shrunk into the corpus. Every other failure is shrunk, for a person to look at.

#include <fmt/format.h>

#include "corpus/generate/signal_traces.hpp"
#include "harness/campaign/spec_check.hpp"
#include "harness/commands/config.hpp"
#include "harness/evidence/remedies.hpp"
#include "harness/report/describe.hpp"
#include "tests/support/random_spec.hpp"

namespace mltl::test {
namespace {

constexpr std::uint64_t shrunk_of_each_cure = 5;

SpecFiles random_files(std::uint64_t number) {
  for (Dice dice(0, number);;) {
    SpecFiles files{Language::C2po, RandomSpec(dice).make()};
    const Spec spec = parse_spec(files.text, files.language, files.name());
    if (!spec.refusals.empty()) continue;
    std::vector<Formula> formulas;
    formulas.reserve(spec.formulas.size());
    for (const Requirement& requirement : spec.formulas) formulas.push_back(requirement.formula);
    files.trace = make_signal_trace(spec, formulas, 100, dice).text;
    if (dice.percent(90)) return files;
    Sheet sheet = sheet_of(files, spec);
    sheet.stamped = true;
    for (Sheet::Row& row : sheet.rows) row.span = dice.one_of({1, 1, 2, 5});
    files.trace = sheet.to_csv(spec.column_names());
    return files;
  }
}

/// The first remedy that cures the formula, or else all of them at once.
std::string cure_of(Examiner& examiner, RemedyTrials& trials, const Trial& trial, SpecFiles files,
                    std::size_t id) {
  for (const Remedy& remedy : remedies_for(examiner.abilities())) {
    if (trials.cures(remedy, id)) return remedy.name;
  }
  for (const Rewording& rewording : rewordings()) files = rewording.apply(files).value_or(files);
  RemedyTrials reworded(examiner, files, {"no-rewrite", "no-cse"}, trial);
  return reworded.cures({"no-cse"}, id) || reworded.cures({std::string(separate_tenses)}, id) ||
                 reworded.cures({"larger-queues"}, id)
             ? "several remedies together"
             : "";
}

/// What became of a specification, in a few words, and whether it should be shrunk.
std::pair<std::string, bool> outcome_of(Examiner& examiner, const SpecFiles& files) {
  const Trial trial = examiner.try_spec(files, {}, Wait::Full, false);
  if (trial.no_answer) {
    const bool fails =
        trial.failure(0) != nullptr && trial.no_answer->why != NoAnswer::Why::Rejected;
    const std::string& message = trial.no_answer->message;
    const std::string_view end = std::string_view(message).substr(message.rfind(": ") + 1);
    return {trial.stopped_on_undefined()
                ? "stops on undefined arithmetic"
                : fmt::format("{}: {}", fails ? trial.failure(0)->family() : "not run",
                              printable(end, 50)),
            fails};
  }
  RemedyTrials trials(examiner, files, {}, trial);
  std::string cure;
  for (std::size_t id = 0; id < trial.judgements.size(); ++id) {
    if (trial.failure(id) == nullptr) continue;
    cure = cure_of(examiner, trials, trial, files, id);
    if (cure.empty())
      fmt::print(stderr, "{}id {}: {}\n", files.text, id, failure_line(*trial.failure(id)));
    if (cure.empty()) return {"fails with no cure", true};
  }
  return {cure.empty() ? "passes" : "fails; cured by " + cure, !cure.empty()};
}

void run(const std::string& name, std::uint64_t first, std::uint64_t end,
         const std::string& corpus) {
  const Tool tool = prepare_tool(read_config({}).tool(name));
  Examiner examiner(tool, no_deadline);
  Ledger ledger({corpus, "typed"});
  Triage triage({.thorough = true}, ledger, {});
  std::map<std::string, std::uint64_t> counts;
  for (std::uint64_t number = first; number < end; ++number) {
    const SpecFiles files = random_files(number);
    const auto [outcome, fails] = outcome_of(examiner, files);
    if (++counts[outcome] > shrunk_of_each_cure && outcome != "fails with no cure") continue;
    if (!fails) continue;
    fmt::print(stderr, "{}: {}\n", number, outcome);
    const Subject subject{files.text,
                          {},
                          parse_spec(files.text, files.language, fmt::format("number {}", number)),
                          TraceText{files.trace}};
    SpecCheckReport report;
    check_spec(tool, subject, {.on_formula = [](std::size_t, const Resolution&) {}}, triage,
               report);
  }
  ledger.save_all();
  for (const auto& [outcome, count] : counts) fmt::print("{:>6} {}\n", count, outcome);
  for (const Finding& finding : ledger.finish())
    fmt::print("{:>6} shrunk to {}: {}\n", finding.count, finding.stored.path.string(),
               finding.cause);
}

}  // namespace
}  // namespace mltl::test

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() != 4) throw mltl::InputError("usage: typed_specs TOOL FIRST END CORPUS");
  mltl::test::run(words[0], std::stoull(words[1]), std::stoull(words[2]), words[3]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "typed_specs: %s\n", error.what());
  return 2;
}
