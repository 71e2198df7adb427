#include "corpus/store/cause.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "corpus/store/complexity.hpp"
#include "corpus/store/spec_cause.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/sat/rows.hpp"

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

std::uint64_t rows_needed(const Question& question) {
  return question.claim == Claim::Regex
             ? static_cast<std::uint64_t>(std::min(row_estimate(question.formula), 1e9))
             : 0;
}

std::uint64_t row_width(const Question& question) {
  return question.claim == Claim::Regex ? std::max<std::size_t>(1, atoms(question.formula).size()) *
                                              std::min(question.formula.complen(), limit::bound)
                                        : 0;
}

std::uint64_t spare_states(const Question& question) {
  const std::uint64_t length = question.trace.size() + question.length;
  return length - std::min(length, question.formula.wpd());
}

constexpr std::array<Magnitude, 6> magnitudes{{
    {"many rows", rows_needed, 12, false},
    {"a large formula", [](const Question& q) { return q.formula.size(); }, 14, false},
    {"an atom number",
     [](const Question& q) -> std::uint64_t { return column_count(q.formula) - 1; }, 7, true},
    {"a row width", row_width, 12, true},
    {"a bound", [](const Question& q) { return q.formula.largest_bound(); }, 7, true},
    {"a trace length", spare_states, 14, true},
}};

const Magnitude* large_magnitude(const Question& question) {
  const auto* found = std::find_if(
      magnitudes.begin(), magnitudes.end(),
      [&](const Magnitude& magnitude) { return magnitude.of(question) >= magnitude.large; });
  return found == magnitudes.end() ? nullptr : found;
}

bool misreads_the_end(const Case& finding) {
  return finding.diagnosis.misreading == windows_are_cut ||
         finding.diagnosis.misreading == windows_run_on;
}

/// How the temporal operators of a formula stand to each other.
struct Arrangement {
  bool nested = false;
  bool side_by_side = false;
};

Arrangement arrangement_of(const Formula& formula) {
  Arrangement result;
  for (const Step& step : flatten(formula)) {
    const bool left = (step.formula.left().ops() & temporal_ops) != 0;
    const bool right = (step.formula.right().ops() & temporal_ops) != 0;
    result.nested = result.nested || (is_temporal(step.formula.op()) && (left || right));
    result.side_by_side = result.side_by_side || (left && right);
  }
  return result;
}

/// An operator and its dual usually share their code, and so their faults.
std::string_view dual_pair(const Formula& formula) {
  return (formula.ops() & (op_bit(Op::Until) | op_bit(Op::Release))) != 0 ? "U or R" : "F or G";
}

std::string_view chained_operators(const Formula& formula) {
  return (formula.ops() & temporal_ops) != 0 ? dual_pair(formula) : "connectives";
}

std::string operator_words(const Formula& formula) {
  const std::uint64_t count = operator_count(formula);
  if (count > 3) return "several operators together";
  const Arrangement arrangement = arrangement_of(formula);
  if (arrangement.side_by_side && std::has_single_bit(formula.ops() & temporal_ops))
    return fmt::format("{} side by side", dual_pair(formula));
  const unsigned telling = arrangement.nested || arrangement.side_by_side
                               ? temporal_ops
                               : (count == 0 ? all_ops : ~incidental_ops);
  std::vector<std::string_view> symbols;
  for (const Op op : operators) {
    if ((formula.ops() & telling & op_bit(op)) != 0) symbols.push_back(symbol(op));
  }
  for (const Op op : past_operators) {
    if ((formula.ops() & op_bit(op)) != 0) symbols.push_back(symbol(op));
  }
  if (symbols.empty()) return "any formula";
  if (arrangement.nested || arrangement.side_by_side)
    return fmt::format("{} {}", fmt::join(symbols, " and "),
                       arrangement.side_by_side ? "side by side" : "nested");
  return fmt::format("{}{}", fmt::join(symbols, " with "),
                     count > 1 && symbols.size() == 1 ? " repeated" : "");
}

std::string trigger_of(const Case& finding) {
  const Question& question = finding.question;
  const Formula& formula = question.formula;
  if (!finding.shrunk) return has_constants(formula) ? "a constant" : "not fully shrunk";
  if (question.spellings == spelling_bit(Spelling::LeftChains))
    return fmt::format("a bare chain of {}", chained_operators(formula));
  if (question.spellings != 0)
    return fmt::format("the spelling {}", fmt::join(spelling_names(question.spellings), " with "));
  if (finding.failure.detail == detail_text::contradiction) return std::string(dual_pair(formula));
  if (has_constants(formula) && finding.failure.kind != Kind::Wrong) return "a constant";
  if (const Magnitude* magnitude = large_magnitude(question)) {
    if (!magnitude->has_threshold) return std::string(magnitude->what);
    return fmt::format(
        "{} near {}", magnitude->what,
        std::exp2(std::round(std::log2(static_cast<double>(magnitude->of(question))))));
  }
  if (misreads_the_end(finding)) return finding.diagnosis.misreading;
  if (has_constants(formula))
    return (formula.ops() & temporal_ops) != 0 ? "a constant under a temporal operator"
                                               : "a constant";
  std::string words =
      finding.diagnosis.every_operator ? "every temporal operator" : operator_words(formula);
  // Among several operators, a misreading may fit by chance.
  if (operator_count(formula) == 1 && !finding.diagnosis.misreading.empty())
    words.append(", ").append(finding.diagnosis.misreading);
  return words;
}

/// Whether `large` has the operators that matter in `small`, standing to each other as they do
/// there.
bool has_pattern(const Formula& small, const Formula& large) {
  const Arrangement needed = arrangement_of(small);
  const Arrangement present = arrangement_of(large);
  if ((needed.nested && !present.nested) || (needed.side_by_side && !present.side_by_side))
    return false;
  if (needed.side_by_side && std::has_single_bit(small.ops() & temporal_ops)) return true;
  return (small.ops() & ((small.ops() & temporal_ops) != 0 ? temporal_ops : ~incidental_ops) &
          ~large.ops()) == 0;
}

}  // namespace

bool is_cured_by_resources(const Case& finding) {
  return !finding.diagnosis.remedies.empty() &&
         finding.diagnosis.remedies.front().starts_with("larger-");
}

std::string cause_of(const Case& finding) {
  if (finding.question.spec) return cause_of_spec(finding, *finding.question.spec);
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
  if (small.spec || question.spec) return false;
  if (finding.failure.kind == Kind::Flaky) return true;
  if (small.claim != question.claim || finding.failure.kind != failure.kind) return false;
  if (is_cured_by_resources(finding)) return true;
  if (finding.failure.family() != failure.family() && failure.detail != detail_text::early)
    return false;
  if (!finding.shrunk) return has_constants(small.formula) == has_constants(question.formula);
  if ((small.spellings & ~question.spellings) != 0 || (ends_early(small) && !ends_early(question)))
    return false;
  if (small.spellings == spelling_bit(Spelling::LeftChains))
    return has_pattern(small.formula, question.formula);
  if (small.spellings != 0 || failure.detail == detail_text::contradiction) return true;
  if (const Magnitude* magnitude = large_magnitude(small))
    return magnitude->of(question) >= magnitude->of(small) - 1;
  if (finding.diagnosis.every_operator || misreads_the_end(finding))
    return (question.formula.ops() & temporal_ops) != 0;
  if (has_constants(small.formula)) return has_constants(question.formula);
  const std::uint64_t count = operator_count(small.formula);
  return operator_count(question.formula) >= count &&
         (count > 3 || has_pattern(small.formula, question.formula));
}

bool stands_for(const Case& finding, const Case& other) {
  const Question& small = finding.question;
  const Question& large = other.question;
  if (finding.tool != other.tool) return false;
  if (cause_of(finding) == cause_of(other)) return true;
  if (small.spec || large.spec) return false;
  if (small.claim != large.claim || finding.failure.family() != other.failure.family() ||
      !finding.shrunk)
    return false;
  if (!other.shrunk) return resembles(finding, large, other.failure);
  if (is_cured_by_resources(finding) || is_cured_by_resources(other) || small.spellings != 0 ||
      large.spellings != 0 || ends_early(small) != ends_early(large) || !is_smaller(finding, other))
    return false;
  const Magnitude* magnitude = large_magnitude(small);
  if (magnitude != large_magnitude(large)) return false;
  if (magnitude != nullptr)
    return std::max(magnitude->of(large), magnitude->of(small)) <
           2 * std::min(magnitude->of(large), magnitude->of(small));
  if ((small.formula.ops() & temporal_ops) == 0 && has_constants(small.formula)) return false;
  // With a trace, any subformula can give way to an atom that has its values, so what is left is
  // needed, unless there is a lot of it. Without one, a fault may show only in some context.
  if (small.claim == Claim::Eval || small.claim == Claim::Monitor)
    return operator_count(small.formula) > 1 && operator_count(large.formula) > 3 &&
           has_pattern(small.formula, large.formula);
  const std::string& misreading = finding.diagnosis.misreading;
  if (has_constants(small.formula) && misreading.empty()) return false;
  const bool contradicted = operator_count(small.formula) == 1 && !misreading.empty() &&
                            misreading != other.diagnosis.misreading;
  return !contradicted && has_pattern(small.formula, large.formula);
}

unsigned faulty_ops(const Case& finding) {
  const Question& question = finding.question;
  if (operator_count(question.formula) != 1 || question.spellings != 0 ||
      has_constants(question.formula) || large_magnitude(question) != nullptr)
    return 0;
  return finding.diagnosis.every_operator || misreads_the_end(finding)
             ? temporal_ops
             : question.formula.ops() & ~incidental_ops;
}

bool is_smaller(const Case& a, const Case& b) {
  const auto order = complexity(a.question) <=> complexity(b.question);
  return std::is_eq(order) ? a.id() < b.id() : std::is_lt(order);
}

}  // namespace mltl
