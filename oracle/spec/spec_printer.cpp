#include "oracle/spec/spec_printer.hpp"

#include <fmt/format.h>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"

namespace mltl {
namespace {

std::string listed(const std::vector<Expr>& items, std::size_t count) {
  std::string text;
  for (std::size_t i = 0; i < count; ++i)
    text.append(i > 0 ? ", " : "").append(to_string(items[i]));
  return text;
}

std::string sign_of(const Expr& expr, Language language) {
  const Notation notation = notation_of(expr.form);
  if (is_temporal(notation.op.value_or(Op::Not)))
    return fmt::format("{}[{},{}]", notation.text, expr.interval.lower, expr.interval.upper);
  return std::string(language == Language::Mltl ? symbol(notation.op.value_or(Op::Not))
                                                : notation.text);
}

std::string operand_text(const Expr& parent, std::size_t index, Language language) {
  const Expr& operand = parent.operands[index];
  const int level = notation_of(operand.form).level;
  const bool chain = index == 0 && operand.form == parent.form &&
                     (parent.form == Form::And || parent.form == Form::Or);
  const bool arithmetic_in_comparison =
      is_comparison(parent.form) && level >= notation_of(Form::Add).level;
  // Two minus signs would start a comment.
  const bool tight =
      level == tightest || (level == notation_of(Form::Not).level && parent.form > Form::Negate);
  const std::string text = to_string(operand, language);
  return tight || chain || arithmetic_in_comparison ? text : fmt::format("({})", text);
}

std::string declaration_text(const Field& field) {
  std::string text = fmt::format("{}: {}", field.name, field.type.base);
  for (const auto& size : field.type.sizes) text += size ? fmt::format("[{}]", *size) : "[]";
  return text.append(";");
}

std::string statement_text(const Statement& statement) {
  std::vector<std::string> parts;
  for (const Field& field : statement.fields)
    parts.push_back(statement.section == Section::Enum
                        ? fmt::format("{}: {}", field.name, field.value)
                        : declaration_text(field));
  for (const Expr& expr : statement.body) parts.push_back(to_string(expr));
  switch (statement.section) {
    case Section::Struct:
      return fmt::format("{}: {{ {} }};", statement.name, fmt::join(parts, " "));
    case Section::Enum: return fmt::format("{}: {{{}}};", statement.name, fmt::join(parts, ", "));
    case Section::Input: return parts.front();
    case Section::Define: return fmt::format("{} := {};", statement.name, parts.front());
    default:
      return fmt::format("{}{}{};", statement.name, statement.name.empty() ? "" : ": ",
                         fmt::join(parts, " => "));
  }
}

}  // namespace

std::string to_string(const Expr& expr, Language language) {
  const auto operand = [&](std::size_t index) { return operand_text(expr, index, language); };
  const std::vector<Expr>& operands = expr.operands;
  const std::string_view keyword = notation_of(expr.form).text;
  if (is_infix(expr.form))
    return fmt::format("{} {} {}", operand(0), sign_of(expr, language), operand(1));
  if (is_prefix(expr.form))
    return fmt::format("{}{}{}", sign_of(expr, language), expr.form > Form::Negate ? " " : "",
                       operand(0));
  if (is_aggregation(expr.form))
    return fmt::format("{}({}: {})({})", keyword, expr.text, listed(operands, operands.size() - 1),
                       to_string(operands.back()));
  switch (expr.form) {
    case Form::Tau: return std::string(keyword);
    case Form::Set: return fmt::format("{{{}}}", listed(operands, operands.size()));
    case Form::Member: return fmt::format("{}.{}", operand(0), expr.text);
    case Form::Index: return fmt::format("{}[{}]", operand(0), expr.interval.lower);
    case Form::Slice:
      return fmt::format("{}[{}..{}]", operand(0), expr.interval.lower, expr.interval.upper);
    case Form::Call:
    case Form::Prev:
    case Form::Sqrt:
    case Form::Abs:
      return fmt::format("{}{}({})", keyword, expr.text, listed(operands, operands.size()));
    default: return expr.text;
  }
}

std::string to_string(const SpecSyntax& syntax) {
  std::string text;
  std::optional<Section> open;
  for (const Statement& statement : syntax.statements) {
    if (syntax.language == Language::Mltl) {
      text += to_string(statement.body.front(), Language::Mltl) + '\n';
      continue;
    }
    if (open != statement.section)
      text.append(section_names.at(static_cast<std::size_t>(statement.section))).append("\n");
    open = statement.section;
    text += fmt::format("    {}\n", statement_text(statement));
  }
  return text;
}

Expr expr_of(const Formula& formula) {
  if (formula.depth() >= limit::spec_nesting || formula.size() > limit::spec_steps)
    throw LimitError(
        fmt::format("the formula passes the limit of {} levels or {} nodes for a specification",
                    limit::spec_nesting, limit::spec_steps));
  Expr expr{.form = form_of(formula.op()),
            .text = is_constant(formula.op()) ? std::string(symbol(formula.op())) : formula.name(),
            .interval = formula.interval()};
  if (arity(formula.op()) >= 1) expr.operands.push_back(expr_of(formula.left()));
  if (arity(formula.op()) == 2) expr.operands.push_back(expr_of(formula.right()));
  return expr;
}

}  // namespace mltl
