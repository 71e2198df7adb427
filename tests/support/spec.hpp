#pragma once

#include "oracle/fast/evaluator.hpp"
#include "oracle/signals/conditions.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {

/// Throws InputError for a file with any error.
inline Spec c2po(const std::string& text) {
  Spec spec = parse_spec(text, Language::C2po, "s", 7);
  require_whole(spec);
  return spec;
}

/// A file with inputs of each type, and these formulas.
inline Spec over_inputs(const std::string& formulas) {
  return c2po("INPUT p, q, r: bool; i, j: int; x, y: float; A: int[3];\nFTSPEC\n" + formulas);
}

/// A formula's verdicts, one letter a position: T, F, or ? where a condition is open.
inline std::string letters(const Spec& spec, const TraceText& text, std::size_t id = 0) {
  const LoweredTrace lowered = lower_trace(text, spec);
  const Formula& formula = spec.formulas.at(id).formula;
  const Bits verdicts = Evaluator(formula).verdicts(lowered.trace);
  std::string result;
  for (std::size_t t = 0; t + formula.complen() <= verdicts.size(); ++t)
    result += lowered.open.only(atoms(formula)).slice(t, 1).weight() > 0
                  ? '?'
                  : (verdicts[t] ? 'T' : 'F');
  return result;
}

}  // namespace mltl::test
