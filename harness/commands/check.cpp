#include <fmt/format.h>

#include "corpus/generate/generator.hpp"
#include "harness/campaign/exercise.hpp"
#include "harness/campaign/spec_check.hpp"
#include "harness/commands/command.hpp"
#include "harness/report/formula_records.hpp"

namespace mltl {
namespace {

struct CheckArguments {
  RunOptions run;
  SubjectPaths paths;
  std::uint64_t seed = 0;
  std::size_t traces = 4;
  bool strict = false;
};

class Check {
 public:
  explicit Check(const CheckArguments& arguments)
      : arguments_(arguments),
        subject_(read_subject_aloud(arguments.paths)),
        spec_(subject_.spec),
        trace_(lowered()),
        session_(arguments.run) {}

  int run() {
    session_.results().seed = arguments_.seed;
    return session_.run(session_.earlier_cases(), [this](const Tool& tool) {
      Plan plan = tool.info.abilities.takes_specs ? whole_file(tool) : formula_by_formula(tool);
      plan.ledger = {session_.corpus(), "check"};
      // A finding in a user's file is shown as theirs, and not as an earlier file's.
      plan.triage = {.thorough = true, .open_cases_stand = !plan.run_itself};
      plan.campaign.survey_first = plan.campaign.all_fixes = !arguments_.run.baseline.empty();
      plan.records = records_for(spec_);
      plan.conclude = [this, &tool, before = plan.conclude](ToolRun& run) {
        if (before) before(run);
        if (const std::size_t unjudged = sum_up_formulas(run, spec_); unjudged > 0)
          fall_short(tool, fmt::format("{} of the formulas of {} {} not judged", unjudged,
                                       spec_.source, unjudged == 1 ? "was" : "were"));
      };
      return plan;
    });
  }

 private:
  std::optional<Trace> lowered() const {
    return subject_.trace ? std::optional(lower_trace(*subject_.trace, spec_).trace) : std::nullopt;
  }

  void fall_short(const Tool& tool, const std::string& how) {
    if (arguments_.strict)
      session_.results().problems.push_back(
          fmt::format("{}: with --strict: {}", tool.info.name, how));
  }

  Plan whole_file(const Tool& tool) {
    Plan plan;
    const auto report = std::make_shared<SpecCheckReport>();
    plan.run_itself = [this, &tool, report](Triage& triage, const CampaignSettings& settings,
                                            ToolRun& run) {
      std::map<std::size_t, Record*> records;
      for (std::size_t i = 0; i < spec_.formulas.size(); ++i)
        records[spec_.formulas[i].id] = &run.records[i];
      const auto on_formula = [&](std::size_t id, const Resolution& resolution) {
        records.at(id)->add(resolution);
      };
      check_spec(tool, subject_,
                 {arguments_.seed, arguments_.traces, settings.stop, on_formula, settings.baseline},
                 triage, *report);
    };
    plan.conclude = [this, &tool, report](ToolRun& run) {
      run.tally = report->tally;
      run.remarks = report->remarks;
      for (const std::string& problem : report->problems)
        session_.results().problems.push_back(problem);
      for (const std::string& shortfall : report->shortfalls) fall_short(tool, shortfall);
    };
    return plan;
  }

  std::vector<Job> jobs_for(std::uint64_t item, const Abilities& abilities) const {
    const Requirement& requirement = spec_.formulas[item];
    const std::vector<std::string> names = atoms(requirement.formula);
    const Renaming numbers = numbering_as_written(names, limit::atoms);
    const Trace numbered = trace_ ? trace_->only(names).renamed(numbers) : Trace();
    const bool unchanged = std::all_of(numbers.begin(), numbers.end(), [](const auto& entry) {
      return entry.first == entry.second;
    });
    const Origin origin{{}, {}, spec_.place_of(requirement), excerpt(requirement.formula, 500)};
    std::vector<Job> jobs;
    for (Question& question :
         questions_about(renamed(requirement.formula, numbers), trace_ ? &numbered : nullptr,
                         abilities, arguments_.seed, arguments_.traces))
      jobs.push_back(
          {item, std::move(question), unchanged ? Renaming() : inverse(numbers), origin});
    return jobs;
  }

  /// For a tool that takes no files: the lowered formulas, with one atom a condition.
  Plan formula_by_formula(const Tool& tool) {
    Plan plan;
    plan.source = {spec_.formulas.size(), 1,
                   [this, &tool](std::uint64_t item, std::uint64_t /*end*/) {
                     return jobs_for(item, tool.info.abilities);
                   }};
    if (trace_) return plan;
    const auto exercise = std::make_shared<Exercise>(spec_);
    plan.campaign.on_job = [this, exercise](const Job& job, const Examined& result,
                                            const Resolution&) {
      const bool has_verdicts =
          job.question.claim == Claim::Monitor || job.question.claim == Claim::Eval;
      if (!has_verdicts || !std::holds_alternative<Agree>(result.outcome)) return;
      const Formula& formula = spec_.formulas[job.item].formula;
      const Trace& trace = job.question.trace;
      exercise->add(
          formula,
          trace.slice(0, job.question.claim == Claim::Eval ? formula.complen() : trace.size())
              .renamed(job.names));
    };
    plan.conclude = [exercise](ToolRun& run) { run.remarks = exercise->lines(); };
    return plan;
  }

  const CheckArguments& arguments_;
  Subject subject_;
  const Spec& spec_;
  std::optional<Trace> trace_;
  Session session_;
};

}  // namespace

Action declare_check(CLI::App& command) {
  auto arguments = std::make_shared<CheckArguments>();
  add_run_options(command, arguments->run);
  add_subject_options(command, arguments->paths, "a search, which goes on while --time lasts");
  add_strict(command, arguments->strict);
  command.add_option("--seed", arguments->seed, "Decides the generated traces (default: 0)")
      ->transform(whole_number());
  command.add_option("--traces", arguments->traces, "Generated traces a formula (default: 4)")
      ->transform(whole_number(1, 1000));
  return [=] { return Check(*arguments).run(); };
}

}  // namespace mltl
