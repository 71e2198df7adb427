#pragma once

#include "corpus/formulas/dice.hpp"
#include "oracle/claims/question.hpp"

namespace mltl {

/// A random specification with one formula for each case of a group, and one trace for it.
std::vector<Question> spec_cases(Dice& dice, const Abilities& abilities);

}  // namespace mltl
