#include "harness/triage/recheck.hpp"

#include <fmt/format.h>

#include "corpus/generate/generator.hpp"
#include "oracle/logic/normal_forms.hpp"

namespace mltl {
namespace {

Examined ask_again(Examiner& examiner, const Case& stored, Wait hang_wait) {
  const Question& question = stored.question;
  // A hunt only wants to know which cases stand, and a cold compile for each would take its time.
  if (hang_wait == Wait::Learnt && examiner.has_warm_compiler() && stored.status != Status::Fixed)
    return examiner.examine_apart(question,
                                  stored.failure.kind == Kind::Hang ? hang_wait : Wait::Full);
  if (stored.failure.kind == Kind::Hang) return examiner.examine_alone(question, hang_wait);
  const bool needs_own_process = !examiner.batches_faithfully() ||
                                 stored.failure.kind == Kind::Malformed ||
                                 stored.failure.kind == Kind::Flaky;
  Examined result = needs_own_process ? examiner.examine_alone(question, Wait::Full)
                                      : examiner.examine(question, Wait::Full);
  for (int more = stored.failure.kind == Kind::Flaky ? 30 : 0;
       more > 0 && result.failure() == nullptr; --more)
    result = examiner.examine(question, Wait::Full);
  // A regression is a new accusation, so it needs a fresh process as any other does.
  if (!needs_own_process && result.failure() != nullptr && stored.status == Status::Fixed)
    result = examiner.examine_alone(question, Wait::Full);
  // Consistent answers for a formula and its dual are all that such a case asks for.
  if (stored.failure.detail == detail_text::contradiction && result.failure() == nullptr &&
      std::holds_alternative<bool>(result.answer))
    result.outcome = Agree{};
  return result;
}

}  // namespace

Examined recheck(Examiner& examiner, const Case& stored, Wait hang_wait) {
  // A case that was found under --semantics keeps it, unless the tool or the user now says another.
  const Semantics usual = examiner.abilities().semantics;
  if (usual == Semantics::Complete && !examiner.tool().settings.semantics)
    examiner.set_semantics(stored.semantics.value_or(usual));
  Examined result = ask_again(examiner, stored, hang_wait);
  examiner.set_semantics(usual);
  return result;
}

bool is_same_failure(const Case& stored, const Examined& result) {
  const Failure* failure = result.failure();
  return failure != nullptr && (failure->kind == stored.failure.kind ||
                                (stored.failure.kind == Kind::Flaky && !is_exhaustion(*failure)));
}

Rechecked recheck(const Builds& builds, const Case& stored, Wait hang_wait) {
  Rechecked now{recheck(builds.tool, stored, hang_wait)};
  now.fails = is_same_failure(stored, now.result);
  if (builds.baseline == nullptr || (!now.fails && !now.result.passed())) return now;

  const Builds sides = now.fails ? builds : builds.swapped();
  Case failing = stored;
  if (!now.fails) failing.question = as_asked_of(sides.tool, stored.question);
  Examined result = now.fails ? now.result : recheck(sides.tool, failing, hang_wait);
  if (!is_same_failure(stored, result)) return now;
  if (stored.failure.kind != Kind::Flaky) failing.failure = *result.failure();
  const Standing standing = compare_alone(*sides.baseline, failing, hang_wait);
  if (standing != Standing::Alike && is_exhaustion(failing.failure) && hang_wait != Wait::Stuck)
    return recheck(builds, stored, Wait::Stuck);
  if (now.fails) now.change = change_for(standing);
  if (!now.fails && standing == Standing::Passes && stored.failure.kind != Kind::Flaky)
    now.change = Change::Fixed;
  return now;
}

std::string passing_remark(const Case& stored, std::string_view title, const ToolInfo& tool) {
  const std::string_view status = name_of(stored.status);
  if (stored.failure.kind == Kind::Flaky)
    return fmt::format("not seen: {} is marked {}, and passed this time, but it is flaky", title,
                       status);
  if (stored.tool_version != tool.version)
    return fmt::format("not seen: {} is marked {}, and passes, but it was found on version {}",
                       title, status, printable(stored.tool_version));
  for (const auto& [helper, version] : stored.provenance.helpers) {
    const auto now = tool.provenance.helpers.find(helper);
    if (now != tool.provenance.helpers.end() && now->second != version)
      return fmt::format("not seen: {} is marked {}, and passes, but it was found with {} {}",
                         title, status, printable(helper), printable(version));
  }
  return fmt::format("fixed: {} is marked {}, and now passes", title, status);
}

std::vector<Question> borrowed_questions(const Case& foreign, const Abilities& abilities) {
  Question question = foreign.question;
  if (!abilities.takes_specs) question.spec.reset();
  if (abilities.claims_to(question.claim)) {
    question.formula = without_derived(question.formula, abilities.ops);
    question.spellings &= abilities.spellings;
    question.options.clear();
    if (abilities.refusal(question)) question.earlier.clear();
    return {question};
  }
  const Trace trace = foreign.failure.witness.value_or(question.trace);
  std::vector<Question> questions =
      questions_about(question.formula, trace.size() > 0 ? &trace : nullptr, abilities, 0, 2);
  for (Question& other : questions) {
    other.spellings = question.spellings & abilities.spellings;
    if (other.claim == Claim::Eval && trace.size() > 0)
      other.trace = trace.drop(foreign.failure.position.value_or(0));
  }
  return questions;
}

}  // namespace mltl
