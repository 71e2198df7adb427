#pragma once

#include <cstdint>
#include <vector>

#include "oracle/logic/formula.hpp"

namespace mltl {

/// A subformula, with the places of its operands in the same Dag. A unary operator has its operand
/// in both places, so `right` is always the operand that a temporal operator waits for.
struct Step {
  Formula formula;
  std::uint32_t left = 0;
  std::uint32_t right = 0;
};

/// The distinct subformulas of a formula, operands before their operators and the formula last.
/// Every pass is a loop over this list, which is why none of them can overflow the stack.
using Dag = std::vector<Step>;

Dag flatten(const Formula& formula);

/// The proper subformulas, each once.
std::vector<Formula> subformulas(const Formula& formula);

/// Computes `visit(subformula, left result, right result)` from the leaves up, once a subformula.
template <class Result, class Visit>
Result fold(const Formula& formula, Visit visit) {
  const Dag dag = flatten(formula);
  std::vector<Result> results(dag.size());
  for (std::size_t i = 0; i < dag.size(); ++i) {
    results[i] = visit(dag[i].formula, results[dag[i].left], results[dag[i].right]);
  }
  return results.back();
}

/// Rebuilds a formula from the leaves up, passing each rebuilt node through `change`.
template <class Change>
Formula transform(const Formula& formula, Change change) {
  return fold<Formula>(formula,
                       [&](const Formula& node, const Formula& left, const Formula& right) {
                         return change(with_operands(node, left, right));
                       });
}

/// The positions from `first` to `last`, both included. The default is empty.
struct Range {
  std::uint64_t first = 1;
  std::uint64_t last = 0;
  std::uint64_t size() const { return first > last ? 0 : last - first + 1; }
};

/// For each step, the positions whose values decide the whole formula at `wanted`. Positions past
/// `end` count as `end`, since all of them see the empty suffix.
std::vector<Range> needed_positions(const Dag& dag, Range wanted, std::uint64_t end);

/// For each step, the last step that reads it. The root names itself.
std::vector<std::uint32_t> last_uses(const Dag& dag);

/// Throws std::invalid_argument if an interval has its bounds in the wrong order, and InputError if
/// the formula mixes past and future.
void require_well_defined(const Formula& formula);
/// Throws InputError, naming `what` and the operator, if the formula has past time.
void require_future(const Formula& formula, std::string_view what);

}  // namespace mltl
