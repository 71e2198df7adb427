#include "oracle/spec/expr.hpp"

namespace mltl {
namespace {

// C2PO's precedence. Temporal operators bind more loosely than bitwise ones and comparisons, and
// every infix operator groups to the left.
constexpr auto notations = std::to_array<Notation>({
    {Form::Tau, "TAU", tightest, {}},
    {Form::ForEach, "foreach", tightest, {}},
    {Form::ForSome, "forsome", tightest, {}},
    {Form::ForExactly, "forexactly", tightest, {}},
    {Form::ForAtLeast, "foratleast", tightest, {}},
    {Form::ForAtMost, "foratmost", tightest, {}},
    {Form::Prev, "prev", tightest, {}},
    {Form::Sqrt, "sqrt", tightest, {}},
    {Form::Abs, "abs", tightest, {}},
    {Form::Not, "!", 14, Op::Not},
    {Form::BitNot, "~", 14, {}},
    {Form::Negate, "-", 14, {}},
    {Form::Multiply, "*", 13, {}},
    {Form::Divide, "/", 13, {}},
    {Form::Modulo, "%", 13, {}},
    {Form::Power, "pow", 13, {}},
    {Form::Add, "+", 12, {}},
    {Form::Subtract, "-", 12, {}},
    {Form::ShiftLeft, "<<", 11, {}},
    {Form::ShiftRight, ">>", 11, {}},
    {Form::Greater, ">", 10, {}},
    {Form::Less, "<", 10, {}},
    {Form::AtLeast, ">=", 10, {}},
    {Form::AtMost, "<=", 10, {}},
    {Form::Equal, "==", 9, {}},
    {Form::NotEqual, "!=", 9, {}},
    {Form::BitAnd, "&", 8, {}},
    {Form::BitXor, "^", 7, {}},
    {Form::BitOr, "|", 6, {}},
    {Form::Global, "G", 5, Op::Global},
    {Form::Future, "F", 5, Op::Future},
    {Form::Historically, "H", 5, Op::Historically},
    {Form::Once, "O", 5, Op::Once},
    {Form::Until, "U", 4, Op::Until},
    {Form::Release, "R", 4, Op::Release},
    {Form::Since, "S", 4, Op::Since},
    {Form::Trigger, "T", 4, Op::Trigger},
    {Form::And, "&&", 3, Op::And},
    {Form::Or, "||", 2, Op::Or},
    {Form::Implies, "->", 1, Op::Implies},
    {Form::Xor, "xor", 1, Op::Xor},
    {Form::Iff, "<->", 1, Op::Iff},
});

}  // namespace

Notation notation_of(Form form) {
  for (const Notation& notation : notations) {
    if (notation.form == form) return notation;
  }
  return {form, {}, tightest, {}};
}

std::optional<Form> form_written(std::string_view text, bool infix) {
  for (const Notation& notation : notations) {
    if (notation.text == text && is_infix(notation.form) == infix) return notation.form;
  }
  return std::nullopt;
}

Form form_of(Op op) {
  for (const Notation& notation : notations) {
    if (notation.op == op) return notation.form;
  }
  return op == Op::Atom ? Form::Name : Form::Bool;
}

}  // namespace mltl
