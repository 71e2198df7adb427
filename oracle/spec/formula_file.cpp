#include "oracle/spec/formula_file.hpp"

#include <fmt/format.h>

#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/spec/spec.hpp"

namespace mltl {
namespace {

/// What keeps a formula from being one of the paper's, if anything does.
std::string outside_the_paper(const Spec& spec, const Formula& formula) {
  if (has_past(formula)) return "a past-time formula is outside the paper's MLTL";
  for (const std::string& atom : atoms(formula)) {
    if (spec.terms[spec.conditions.at(atom)].form != Form::Name)
      return fmt::format("\"{}\" is arithmetic, which is outside the paper's MLTL",
                         printable(atom, 60));
  }
  return {};
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the signature is released.
FormulaFile parse_formula_file(std::string text, const std::string& source,
                               std::optional<std::uint64_t> mission_time) {
  const Spec spec = parse_spec(text, language_of(text, source), source, mission_time);
  FormulaFile file{{}, spec.refusals};
  for (const Requirement& requirement : spec.formulas) {
    if (const std::string cause = outside_the_paper(spec, requirement.formula); cause.empty()) {
      file.specifications.push_back({requirement.formula, requirement.label, requirement.line});
    } else {
      file.refusals.push_back(fmt::format("{}:{}: {}", source, requirement.line, cause));
    }
  }
  return file;
}

FormulaFile read_formula_file(const std::filesystem::path& path,
                              std::optional<std::uint64_t> mission_time) {
  return parse_formula_file(read_text(path, limit::formula_bytes), source_name(path), mission_time);
}

}  // namespace mltl
