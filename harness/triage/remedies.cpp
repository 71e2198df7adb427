#include "harness/triage/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "harness/triage/investigation.hpp"

namespace mltl {

std::vector<Remedy> remedies_for(const Abilities& abilities) {
  std::vector<Remedy> remedies;
  for (const Rewording& rewording : rewordings())
    remedies.push_back({std::string(rewording.name), &rewording});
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

const std::vector<Outcome>& RemedyTrials::outcomes(const Remedy& remedy) {
  if (const auto found = outcomes_.find(remedy.name); found != outcomes_.end())
    return found->second;
  std::vector<std::string> options = options_;
  if (remedy.rewording == nullptr) options.push_back(remedy.name);
  std::vector<Outcome> results;
  try {
    const std::optional<SpecFiles> files =
        remedy.rewording == nullptr ? files_ : remedy.rewording->apply(files_);
    if (files) {
      for (LogJudgement& judgement : examiner_.try_spec(*files, options, wait_, false).judgements)
        results.push_back(std::move(judgement.outcome));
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
  const std::string how =
      remedy.rewording != nullptr
          ? std::string(remedy.rewording->words)
          : "compiling with " + examiner_.tool().adapter->flags_for(remedy.name, spec_of(files_));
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
