#pragma once

#include <vector>

#include "oracle/claims/question.hpp"

namespace mltl {

struct GeneratorSettings {
  std::uint64_t seed = 0;
  bool constants = true;
  bool spellings = true;
  /// The baseline that the benchmark compares with: depth 3, bounds to 5, 40 even states.
  bool uniform = false;
  /// Formulas of stored cases or of the user, to be mutated.
  std::vector<Formula> parents{};
};

/// Cases `index * abilities.group` and the rest of their group. They depend on nothing but the
/// arguments, so that threads, shards and resumed runs all agree on what case number i is.
std::vector<Question> generate_group(const GeneratorSettings& settings, const Abilities& abilities,
                                     std::uint64_t index);

/// Questions about a user's formula for each of the tool's claims, with the trace if one is given,
/// and otherwise with `trace_count` generated ones that are long enough for its bounds.
std::vector<Question> questions_about(const Formula& formula, const Trace* trace,
                                      const Abilities& abilities, std::uint64_t seed,
                                      std::size_t trace_count);

}  // namespace mltl
