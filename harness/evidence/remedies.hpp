#pragma once

#include <map>

#include "harness/evidence/rewording.hpp"
#include "harness/judge/examiner.hpp"

namespace mltl {

/// Something that may avoid a failure: one of the tool's options, a rewording, or
/// `separate_tenses`.
struct Remedy {
  std::string name;
  const Rewording* rewording = nullptr;

  bool is_option() const;
};

/// The name of the remedy that gives each tense a file of its own.
inline constexpr std::string_view separate_tenses = "separate-tenses";

/// All that there are for a tool, those that point at a cause most directly first.
std::vector<Remedy> remedies_for(const Abilities& abilities);

/// The question with a remedy. Nothing if that does not apply to it, or is on already.
std::optional<Question> with_remedy(Question question, const Remedy& remedy);

/// One specification and trace under each remedy. Each is run once, however many formulas ask.
class RemedyTrials {
 public:
  /// `failed` is what came of the files without a remedy.
  RemedyTrials(Examiner& examiner, SpecFiles files, std::vector<std::string> options,
               const Trial& failed);

  /// Whether the formula's verdicts are right with the remedy. Throws Stopped.
  bool cures(const Remedy& remedy, std::size_t id);
  /// A sentence on what the remedy does to the formula and to the rest of `what`, such as "the
  /// whole file".
  std::string advice(const Remedy& remedy, std::size_t id, std::string_view what);

 private:
  /// By id. Empty if the remedy does not apply.
  const std::vector<Outcome>& outcomes(const Remedy& remedy);
  std::vector<Outcome> run(const SpecFiles& files, const std::vector<std::string>& options);
  std::vector<Outcome> run_each_tense();

  Examiner& examiner_;
  SpecFiles files_;
  std::vector<std::string> options_;
  /// What hangs will hang under most remedies too, so it is not waited for.
  Wait wait_;
  std::map<std::string, std::vector<Outcome>> outcomes_;
};

}  // namespace mltl
