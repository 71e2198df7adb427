#include "harness/triage/confirm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/protocol.hpp"
#include "harness/triage/sequence.hpp"

namespace mltl {

Examined ask_afresh(Examiner& examiner, const Question& question) {
  Examined result = examiner.examine_alone(question, Wait::Full);
  for (int more = question.claim == Claim::Generate ? 5 : 0; more > 0 && result.passed(); --more)
    result = examiner.examine_alone(question, Wait::Full);
  return result;
}

std::string answer_text(const Examined& result) {
  const auto* formula = std::get_if<Formula>(&result.answer);
  if (std::holds_alternative<NoAnswer>(result.answer) && result.failure() != nullptr)
    return fmt::format("{} {}", result.failure()->family(), result.failure()->message);
  return formula != nullptr ? excerpt(*formula, 1000)
                            : printable(protocol::write_reply(result.answer), 1000);
}

Case unrepeated(Examiner& examiner, Case lead, const Examined& failing, const Examined& passing) {
  if (std::optional<Case> sequence = with_history(examiner, lead, failing.history))
    return *sequence;
  lead.failure = {.kind = Kind::Flaky,
                  .message = "the same question got two answers, one of them right",
                  .answers = {answer_text(failing), answer_text(passing)}};
  lead.diagnosis = {};
  return lead;
}

std::variant<Case, Outcome> confirm(Examiner& examiner, Case lead, const Examined& first) {
  lead.shrunk = false;
  if (is_exhaustion(lead.failure)) {
    // Cut short, a tool that fills its memory would pass for one that hangs.
    const Examined again = examiner.examine(
        lead.question, lead.failure.kind == Kind::Hang ? Wait::Learnt : Wait::Full);
    if (again.failure() == nullptr) {
      if (std::optional<Case> sequence = with_history(examiner, lead, first.history))
        return *sequence;
      return again.outcome;
    }
    lead.failure = *again.failure();
    if (is_exhaustion(lead.failure)) return lead;
  }
  const Examined fresh = examiner.has_warm_compiler() ? examiner.examine(lead.question, Wait::Full)
                                                      : ask_afresh(examiner, lead.question);
  const bool alike_in_pairs = lead.failure.detail == detail_text::contradiction &&
                              std::holds_alternative<Skipped>(fresh.outcome);
  if ((fresh.passed() || alike_in_pairs) && examiner.batches_faithfully())
    return unrepeated(examiner, std::move(lead), first, fresh);
  if (fresh.failure() == nullptr || is_exhaustion(*fresh.failure())) return not_seen_alone;
  lead.failure = *fresh.failure();
  return lead;
}

bool is_small(const Question& question, const Abilities& abilities) {
  const Formula& formula = question.formula;
  if (formula.size() > 12) return false;
  if (question.claim == Claim::Eval || question.claim == Claim::Monitor) {
    const auto length = static_cast<double>(question.trace.size() + 1);
    // An eager monitor may search the continuations, and a plain tool may copy the trace at each
    // step.
    const double steps = naive_cost(formula) * (question.claim == Claim::Monitor ? length : 1);
    return steps <= 2e4 && steps * length <= 2e7 && formula.complen() <= 1100 && length <= 1100;
  }
  const std::uint64_t cells = std::max<std::size_t>(1, atoms(formula).size()) *
                              std::min<std::uint64_t>(formula.complen(), 1000);
  return formula.depth() <= 6 && cells <= abilities.easy_cells &&
         question.length + question.trace.size() <= 12;
}

}  // namespace mltl
