#pragma once

#include "corpus/formulas/dice.hpp"
#include "oracle/claims/spec_files.hpp"

namespace mltl {

/// A random specification, without a trace, whose formulas take `ids` ids and share atoms,
/// subformulas and labels. Unless `types`, all its inputs are bools. It has one statement a line. A
/// few are ill-typed.
SpecFiles random_spec(Dice& dice, bool types, std::size_t ids);

}  // namespace mltl
