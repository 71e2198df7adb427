#include "corpus/cause.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "corpus/shrink.hpp"
#include "oracle/dag.hpp"

namespace mltl {
namespace {

constexpr unsigned incidental_ops = op_bit(Op::Atom) | op_bit(Op::Not) | constant_ops;

std::uint64_t operator_count(const Formula& formula) {
  return fold<std::uint64_t>(
      formula, [](const Formula& node, std::uint64_t left, std::uint64_t right) -> std::uint64_t {
        if (arity(node.op()) == 0) return 0;
        return (node.op() == Op::Not ? 0 : 1) + left + (arity(node.op()) == 2 ? right : 0);
      });
}

/// A size that shrinking left large is itself the cause, whatever the operators are.
struct Magnitude {
  std::string_view what;
  std::uint64_t (*of)(const Question&);
  std::uint64_t large;
  bool has_threshold;
};

constexpr std::array<Magnitude, 4> magnitudes{{
    {"a large formula", [](const Question& q) { return q.formula.size(); }, 14, false},
    {"an atom number",
     [](const Question& q) -> std::uint64_t { return column_count(q.formula) - 1; }, 7, true},
    {"a bound", [](const Question& q) { return q.formula.largest_bound(); }, 7, true},
    {"a trace length",
     [](const Question& q) {
       const std::uint64_t length = q.trace.size() + q.length;
       return length - std::min(length, q.formula.wpd());
     },
     14, true},
}};

const Magnitude* large_magnitude(const Question& question) {
  const auto* found = std::find_if(
      magnitudes.begin(), magnitudes.end(),
      [&](const Magnitude& magnitude) { return magnitude.of(question) >= magnitude.large; });
  return found == magnitudes.end() ? nullptr : found;
}

bool has_constants(const Formula& formula) { return (formula.ops() & constant_ops) != 0; }

std::string operator_words(const Formula& formula) {
  const std::uint64_t count = operator_count(formula);
  if (count > 3) return "several operators together";
  std::vector<std::string_view> symbols;
  for (const Op op : operators) {
    if ((formula.ops() & op_bit(op)) != 0 && (op != Op::Not || count == 0))
      symbols.push_back(symbol(op));
  }
  if (symbols.empty()) return "any formula";
  return fmt::format("{}{}", fmt::join(symbols, " with "),
                     count > 1 && symbols.size() == 1 ? " repeated" : "");
}

std::string trigger_of(const Case& finding) {
  const Question& question = finding.question;
  const Formula& formula = question.formula;
  if (question.spellings != 0)
    return fmt::format("the spelling {}", fmt::join(spelling_names(question.spellings), " with "));
  if (const Magnitude* magnitude = large_magnitude(question)) {
    if (!magnitude->has_threshold) return std::string(magnitude->what);
    return fmt::format(
        "{} near {}", magnitude->what,
        std::exp2(std::round(std::log2(static_cast<double>(magnitude->of(question))))));
  }
  if (has_constants(formula))
    return finding.failure.kind == Kind::Wrong && (formula.ops() & temporal_ops) != 0
               ? "a constant under a temporal operator"
               : "a constant";
  if (!finding.diagnosis.every_operator) return operator_words(formula);
  return finding.diagnosis.misreading.empty()
             ? "every temporal operator"
             : fmt::format("every temporal operator, {}", finding.diagnosis.misreading);
}

}  // namespace

bool is_cured_by_resources(const Case& finding) {
  return !finding.diagnosis.remedies.empty() &&
         finding.diagnosis.remedies.front().starts_with("larger-");
}

std::string cause_of(const Case& finding) {
  const std::string_view claim = name_of(finding.question.claim);
  const Failure& failure = finding.failure;
  if (is_cured_by_resources(finding))
    return fmt::format("{} {}: cured by {}", claim, name_of(failure.kind),
                       finding.diagnosis.remedies.front());
  if (failure.kind == Kind::Flaky) return "flaky";
  return fmt::format("{} {}: {}{}", claim, failure.family(), trigger_of(finding),
                     ends_early(finding.question) ? ", on a short trace" : "");
}

bool resembles(const Case& finding, const Question& question, const Failure& failure) {
  const Question& small = finding.question;
  if (small.claim != question.claim || finding.failure.kind != failure.kind) return false;
  if (is_cured_by_resources(finding)) return true;
  if (finding.failure.family() != failure.family() && failure.detail != detail_text::early)
    return false;
  if ((small.spellings & ~question.spellings) != 0 || (ends_early(small) && !ends_early(question)))
    return false;
  if (const Magnitude* magnitude = large_magnitude(small))
    return magnitude->of(question) >= magnitude->of(small) - 1;
  if (has_constants(small.formula)) return has_constants(question.formula);
  if (finding.diagnosis.every_operator) return (question.formula.ops() & temporal_ops) != 0;
  const std::uint64_t count = operator_count(small.formula);
  return operator_count(question.formula) >= count &&
         (count > 3 || (small.formula.ops() & ~incidental_ops & ~question.formula.ops()) == 0);
}

unsigned faulty_ops(const Case& finding) {
  const Question& question = finding.question;
  const auto op = lone_operator(question.formula);
  if (!op || question.spellings != 0 || has_constants(question.formula) ||
      large_magnitude(question) != nullptr)
    return 0;
  return finding.diagnosis.every_operator ? temporal_ops : op_bit(*op);
}

std::optional<Op> lone_operator(const Formula& formula) {
  if (operator_count(formula) != 1) return std::nullopt;
  return static_cast<Op>(std::countr_zero(formula.ops() & ~incidental_ops));
}

bool is_smaller(const Case& a, const Case& b) {
  const auto order = complexity(a.question) <=> complexity(b.question);
  return std::is_eq(order) ? a.id() < b.id() : std::is_lt(order);
}

}  // namespace mltl
