#include "harness/evidence/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "oracle/spec/parts.hpp"

namespace mltl {

std::vector<Remedy> remedies_for(const Abilities& abilities) {
  std::vector<Remedy> remedies;
  for (const Rewording& rewording : rewordings())
    remedies.push_back({std::string(rewording.name), &rewording});
  remedies.push_back({std::string(separate_tenses)});
  for (const std::string& option : abilities.remedies) remedies.push_back({option});
  return remedies;
}

RemedyTrials::RemedyTrials(Examiner& examiner, SpecFiles files, std::vector<std::string> options,
                           const Trial& failed)
    : examiner_(examiner),
      files_(std::move(files)),
      options_(std::move(options)),
      wait_(failed.failure(0) != nullptr && is_exhaustion(*failed.failure(0)) ? Wait::Learnt
                                                                              : Wait::Full) {}

std::vector<Outcome> RemedyTrials::run(const SpecFiles& files,
                                       const std::vector<std::string>& options) {
  std::vector<Outcome> results;
  for (LogJudgement& judgement : examiner_.try_spec(files, options, wait_, false).judgements)
    results.push_back(std::move(judgement.outcome));
  return results;
}

std::vector<Outcome> RemedyTrials::run_each_tense() {
  const Spec spec = spec_of(files_);
  const SpecSyntax syntax = syntax_of(spec);
  std::map<Section, std::set<std::size_t>> tenses;
  for (const Statement& statement : syntax.statements) {
    if (statement.formula_count() > 0) tenses[statement.section].insert(statement.origin);
  }
  if (tenses.size() < 2) return {};
  const Sheet sheet = sheet_of(files_, spec);
  std::vector<Outcome> results(spec.formulas.size(), Skipped{});
  for (const auto& [section, origins] : tenses) {
    const SpecSyntax part = part_of(syntax, origins);
    const std::vector<std::size_t> ids = original_ids(part);
    const std::vector<Outcome> own = run(files_of(part, sheet), options_);
    for (std::size_t i = 0; i < own.size(); ++i) results.at(ids.at(i)) = own[i];
  }
  return results;
}

const std::vector<Outcome>& RemedyTrials::outcomes(const Remedy& remedy) {
  if (const auto found = outcomes_.find(remedy.name); found != outcomes_.end())
    return found->second;
  std::vector<Outcome> results;
  try {
    if (remedy.name == separate_tenses) {
      results = run_each_tense();
    } else if (remedy.rewording == nullptr) {
      std::vector<std::string> options = options_;
      options.push_back(remedy.name);
      results = run(files_, options);
    } else if (const std::optional<SpecFiles> files = remedy.rewording->apply(files_)) {
      results = run(*files, options_);
    }
  } catch (const LimitError&) {
    results.clear();  // Reworded, it is too large.
  }
  return outcomes_[remedy.name] = std::move(results);
}

bool RemedyTrials::cures(const Remedy& remedy, std::size_t id) {
  return id < outcomes(remedy).size() && std::holds_alternative<Agree>(outcomes(remedy)[id]);
}

std::string RemedyTrials::advice(const Remedy& remedy, std::size_t id, std::string_view what) {
  std::string how = "putting FTSPEC and PTSPEC in separate files";
  if (remedy.rewording != nullptr) {
    how = remedy.rewording->words;
  } else if (remedy.name != separate_tenses) {
    how = "compiling with " + examiner_.tool().adapter->flags_for(remedy.name, spec_of(files_));
  }
  const std::vector<Outcome>& all = outcomes(remedy);
  if (!cures(remedy, id)) {
    const auto* skipped = id < all.size() ? std::get_if<Skipped>(&all[id]) : nullptr;
    return fmt::format("not avoided in {} by {}, which cures the small case{}{}", what, how,
                       skipped != nullptr ? ": " : "", skipped != nullptr ? skipped->why : "");
  }
  const auto failing = std::count_if(all.begin(), all.end(), [](const Outcome& outcome) {
    return std::holds_alternative<Failure>(outcome);
  });
  if (failing == 0) return fmt::format("avoided by {}; then no formula of {} fails", how, what);
  return fmt::format("avoided by {}; then {} of the {} formulas of {} {}", how, failing, all.size(),
                     what, failing == 1 ? "fails" : "fail");
}

}  // namespace mltl
