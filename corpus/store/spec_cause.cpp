#include "corpus/store/spec_cause.hpp"

#include <fmt/format.h>

#include <set>

namespace mltl {
namespace {

/// What is left of a specification once it is shrunk: `foreach with G`.
std::string constructs_of(const SpecSyntax& syntax) {
  std::set<Form> forms;
  each_expr_of(syntax, [&](const Expr& expr) { forms.insert(expr.form); });
  std::vector<std::string_view> words;
  for (const Form form : forms) {
    if (!notation_of(form).text.empty()) words.push_back(notation_of(form).text);
  }
  if (forms.contains(Form::Bool)) words.emplace_back("a constant");
  if (forms.contains(Form::Float)) words.emplace_back("a float constant");
  return words.empty() ? "any formula" : fmt::to_string(fmt::join(words, " with "));
}

}  // namespace

std::string cause_of_spec(const Case& finding, const SpecQuestion& question) {
  const Failure& failure = finding.failure;
  const Spec spec = spec_of(question.files);
  const std::vector<std::string>& remedies = finding.diagnosis.remedies;
  std::vector<std::string> words;
  // Turning a pass off cures any fault of that pass. Any other remedy names the cause by itself.
  if (!finding.shrunk) {
    words.push_back(fmt::format("not fully shrunk ({})", finding.id()));
  } else if (failure.kind == Kind::Hang && has_constants(finding.question.formula)) {
    words.emplace_back("a constant");
  } else if (remedies.empty() || remedies.front().starts_with("no-")) {
    words.push_back(constructs_of(spec.syntax));
  }
  if (!remedies.empty() && failure.kind != Kind::Hang)
    words.push_back("cured by " + remedies.front());
  if (words.empty()) words.push_back(constructs_of(spec.syntax));
  if (spec.formulas.size() > 1) words.emplace_back("beside another formula");
  if (question.files.has_stamps()) words.emplace_back("on stamped rows");
  return fmt::format("monitor {}: {}", failure.family(), fmt::join(words, ", "));
}

}  // namespace mltl
