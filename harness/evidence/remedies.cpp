#include "harness/evidence/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "oracle/spec/parts.hpp"
#include "oracle/syntax/printer.hpp"

namespace mltl {

namespace {

/// One file for each tense, with the ids that its formulas had. None if there is but one tense.
std::vector<std::pair<SpecFiles, std::vector<std::size_t>>> files_by_tense(const SpecFiles& files) {
  const Spec spec = spec_of(files);
  const SpecSyntax syntax = syntax_of(spec);
  std::map<Section, std::set<std::size_t>> tenses;
  for (const Statement& statement : syntax.statements) {
    if (statement.formula_count() > 0) tenses[statement.section].insert(statement.origin);
  }
  if (tenses.size() < 2) return {};
  const Sheet sheet = sheet_of(files, spec);
  std::vector<std::pair<SpecFiles, std::vector<std::size_t>>> parts;
  for (const auto& [section, origins] : tenses) {
    const SpecSyntax part = part_of(syntax, origins);
    parts.emplace_back(files_of(part, sheet), original_ids(part));
  }
  return parts;
}

std::optional<Question> with_own_tense(Question question, const SpecQuestion& whole) {
  for (auto& [files, ids] : files_by_tense(whole.files)) {
    const auto place = std::find(ids.begin(), ids.end(), whole.id);
    if (place == ids.end()) continue;
    question.spec = {std::move(files), static_cast<std::size_t>(place - ids.begin())};
    return question;
  }
  return std::nullopt;
}

std::optional<Question> with_reworded_formula(Question question, const Rewording& rewording) {
  const std::optional<SpecFiles> files =
      rewording.apply({Language::Mltl, to_string(question.formula) + '\n'});
  if (!files) return std::nullopt;
  const Formula formula = spec_of(*files).formulas.front().formula;
  question.formula = renamed(formula, numbering_as_written(atoms(formula), limit::atoms));
  return question;
}

}  // namespace

bool Remedy::is_option() const { return rewording == nullptr && name != separate_tenses; }

std::vector<Remedy> remedies_for(const Abilities& abilities) {
  std::vector<Remedy> remedies;
  if (abilities.takes_specs) {
    for (const Rewording& rewording : rewordings())
      remedies.push_back({std::string(rewording.name), &rewording});
    remedies.push_back({std::string(separate_tenses)});
  }
  for (const std::string& option : abilities.remedies) remedies.push_back({option});
  return remedies;
}

std::optional<Question> with_remedy(Question question, const Remedy& remedy) try {
  if (remedy.is_option()) {
    if (question.has_option(remedy.name)) return std::nullopt;
    question.options.push_back(remedy.name);
    return question;
  }
  if (!question.spec) {
    if (remedy.rewording == nullptr || !remedy.rewording->takes_formulas) return std::nullopt;
    return with_reworded_formula(std::move(question), *remedy.rewording);
  }
  const SpecQuestion whole = *question.spec;
  if (remedy.rewording == nullptr) return with_own_tense(std::move(question), whole);
  std::optional<SpecFiles> files = remedy.rewording->apply(whole.files);
  if (!files) return std::nullopt;
  question.spec = {std::move(*files), whole.id};
  return question;
} catch (const LimitError&) {
  return std::nullopt;  // Reworded, it is too large.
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
  std::vector<Outcome> results;
  for (const auto& [files, ids] : files_by_tense(files_)) {
    results.resize(std::max(results.size(), ids.back() + 1), Skipped{});
    const std::vector<Outcome> own = run(files, options_);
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
