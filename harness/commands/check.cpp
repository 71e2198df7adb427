#include <fmt/format.h>

#include "corpus/generate/generator.hpp"
#include "harness/commands/command.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/syntax/formula_file.hpp"
#include "oracle/syntax/trace_file.hpp"

namespace mltl {
namespace {

struct CheckArguments {
  RunOptions run;
  std::string formulas;
  std::string trace;
  std::optional<std::uint64_t> mission_time;
  std::uint64_t seed = 0;
  std::size_t traces = 4;
};

std::string place_of(const CheckArguments& arguments, const Specification& specification) {
  return fmt::format("{}:{}{}{}", source_name(arguments.formulas), specification.line,
                     specification.label.empty() ? "" : " ", printable(specification.label));
}

std::vector<Job> jobs_for(const CheckArguments& arguments, const Specification& specification,
                          const std::optional<Trace>& trace, const Abilities& abilities) {
  const std::vector<std::string> names = atoms(specification.formula);
  // WEST has a column for every number up to the highest, so high numbers are not worth keeping
  // there.
  const Renaming numbers =
      numbering(names, abilities.limits.cells < UINT64_MAX
                           ? 8
                           : std::min<std::uint64_t>(abilities.limits.atoms, 1024));
  const Trace numbered = trace ? trace->only(names).renamed(numbers) : Trace();
  const bool unchanged = std::all_of(numbers.begin(), numbers.end(),
                                     [](const auto& entry) { return entry.first == entry.second; });
  const Origin origin{
      {}, {}, place_of(arguments, specification), excerpt(specification.formula, 500)};
  std::vector<Job> jobs;
  for (Question& question :
       questions_about(renamed(specification.formula, numbers), trace ? &numbered : nullptr,
                       abilities, arguments.seed, arguments.traces)) {
    jobs.push_back({0, std::move(question), unchanged ? Renaming() : inverse(numbers), origin});
  }
  return jobs;
}

void remark_on_formulas(ToolRun& run, const FormulaFile& file) {
  std::array<std::size_t, 5> counts{};
  std::size_t listed = 0;
  for (const Record& record : run.records) {
    ++counts.at(static_cast<std::size_t>(record.result));
    if (record.result != Record::Result::Passed && ++listed <= 20)
      run.remarks.push_back(
          fmt::format("{}: {}", record.title, printable(split(record.message, '\n').front())));
  }
  if (listed > 20)
    run.remarks.push_back(fmt::format("... and {} more; --junit lists every formula", listed - 20));
  run.remarks.push_back(fmt::format(
      "{} formulas: {} passed, {} failed, {} known, {} not judged; {} left out as unreadable or "
      "outside MLTL",
      run.records.size(), counts[1], counts[3], counts[2], counts[0], file.refusals.size()));
  for (const std::string& refusal : file.refusals)
    run.records.push_back(
        {refusal.substr(0, refusal.find(": ")), Record::Result::NotJudged, refusal});
}

int run_check(const CheckArguments& arguments) {
  if (arguments.formulas == "-" && arguments.trace == "-")
    throw InputError("standard input can hold the formulas or the trace, not both");
  const FormulaFile file = read_formula_file(arguments.formulas, arguments.mission_time);
  for (const std::string& refusal : file.refusals) complain("left out: " + refusal);
  if (file.specifications.empty())
    throw InputError(fmt::format("{}: holds no formula to check ({} left out)",
                                 source_name(arguments.formulas), file.refusals.size()));
  std::optional<Trace> trace;
  if (!arguments.trace.empty()) {
    std::set<std::string> wanted;
    for (const Specification& specification : file.specifications) {
      for (std::string& atom : atoms(specification.formula)) wanted.insert(std::move(atom));
    }
    trace = read_trace(arguments.trace, {wanted.begin(), wanted.end()});
  }
  Session session(arguments.run);
  session.results().seed = arguments.seed;
  return session.run(session.earlier_cases(), [&](const Tool& tool) {
    Plan plan;
    plan.source = {file.specifications.size(), tool.info.abilities.batches_pay ? 16U : 1U,
                   [&](std::uint64_t first, std::uint64_t end) {
                     std::vector<Job> jobs;
                     for (std::uint64_t item = first; item < end; ++item) {
                       for (Job& job : jobs_for(arguments, file.specifications[item], trace,
                                                tool.info.abilities))
                         jobs.emplace_back(std::move(job)).item = item;
                     }
                     return jobs;
                   }};
    plan.findings = {session.corpus(), "check", true};
    for (const Specification& specification : file.specifications)
      plan.records.push_back({fmt::format("{} {}", place_of(arguments, specification),
                                          excerpt(specification.formula, 60))});
    plan.conclude = [&](ToolRun& run) { remark_on_formulas(run, file); };
    return plan;
  });
}

}  // namespace

Action declare_check(CLI::App& command) {
  auto arguments = std::make_shared<CheckArguments>();
  add_run_options(command, arguments->run);
  command
      .add_option("--formulas", arguments->formulas, "A file of formulas, or - for standard input")
      ->required();
  command.add_option("--trace", arguments->trace,
                     "A trace file (default: generated traces that fit the bounds)");
  add_mission_time(command, arguments->mission_time);
  command.add_option("--seed", arguments->seed, "Decides the generated traces (default: 0)")
      ->transform(whole_number());
  command.add_option("--traces", arguments->traces, "Generated traces a formula (default: 4)")
      ->transform(whole_number(1, 1000));
  return [=] { return run_check(*arguments); };
}

}  // namespace mltl
