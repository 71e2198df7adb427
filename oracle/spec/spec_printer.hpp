#pragma once

#include <string>

#include "oracle/spec/expr.hpp"

namespace mltl {

/// An expression in a language's signs. Parentheses stand wherever a reader might hesitate.
std::string to_string(const Expr& expr, Language language = Language::C2po);

/// A file that reads back as the same statements.
std::string to_string(const SpecSyntax& syntax);

/// The formula as an expression. Throws LimitError if it nests too deeply or is too large for one.
Expr expr_of(const Formula& formula);

}  // namespace mltl
