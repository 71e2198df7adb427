#include "harness/report/audit_report.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "harness/report/describe.hpp"
#include "harness/report/explain.hpp"

namespace mltl {

std::string audit_text(const Audit& audit, const ToolRun& run) {
  constexpr std::size_t most_drawn = 10;
  constexpr std::size_t positions_drawn = 26;
  std::string text;
  std::size_t drawn = 0;
  std::size_t compared = 0;
  std::size_t open = 0;
  for (std::size_t i = 0; i < audit.judgements.size(); ++i) {
    compared += audit.judgements[i].compared;
    open += audit.judgements[i].open;
    const auto* failure = std::get_if<Failure>(&audit.judgements[i].outcome);
    if (failure == nullptr || ++drawn > most_drawn) continue;
    const Requirement& requirement = audit.spec.formulas[i];
    const Case finding{.question = {Claim::Monitor, requirement.formula,
                                    audit.lowered.trace.only(atoms(requirement.formula))},
                       .failure = *failure};
    text += fmt::format("{}, id {}\n  formula   {}\n  failure   {}\n{}",
                        audit.spec.place_of(requirement), requirement.id,
                        excerpt(requirement.formula, 900), failure_line(*failure),
                        timeline_text(timeline_of(finding, positions_drawn, 0)));
    for (const std::string& reason : explain(finding)) text += fmt::format("  {}\n", reason);
    text += '\n';
  }
  text += fmt::format("{}: {} verdicts compared over {} states\n", run.tool.name, compared,
                      audit.lowered.trace.size());
  if (open > 0)
    text += fmt::format("  {} more rest on values that the language leaves open\n", open);
  for (const std::string& remark : run.remarks) text += fmt::format("  {}\n", remark);
  return text;
}

std::string audit_json(const Audit& audit, const Results& results) {
  using Json = nlohmann::ordered_json;
  Json formulas = Json::array();
  Json findings = Json::array();
  for (std::size_t i = 0; i < audit.judgements.size(); ++i) {
    const Requirement& requirement = audit.spec.formulas[i];
    const LogJudgement& judgement = audit.judgements[i];
    Json entry{{"id", requirement.id},
               {"label", requirement.label},
               {"line", requirement.line},
               {"formula", excerpt(requirement.formula, 10'000)},
               {"outcome", outcome_names.at(judgement.outcome.index())},
               {"compared", judgement.compared},
               {"open", judgement.open},
               {"message", results.runs.front().records[i].message}};
    formulas.push_back(entry);
    const auto* failure = std::get_if<Failure>(&judgement.outcome);
    if (failure == nullptr) continue;
    entry.update({{"kind", name_of(failure->kind)},
                  {"detail", failure->detail},
                  {"position", failure->position.value_or(0)}});
    if (const auto* expected = std::get_if<bool>(&failure->expected)) entry["expected"] = *expected;
    if (const auto* observed = std::get_if<bool>(&failure->observed)) entry["observed"] = *observed;
    findings.push_back(std::move(entry));
  }
  const Json json{{"states", audit.lowered.trace.size()},
                  {"counts", Json::parse(results.runs.front().tally.to_json())},
                  {"findings", findings},
                  {"formulas", formulas},
                  {"left_out", audit.spec.refusals},
                  {"problems", results.problems}};
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace mltl
