#include "harness/evidence/stage.hpp"

#include "oracle/sat/decide.hpp"

namespace mltl {
namespace {

/// The formula over the atoms `pN` for column N, unless it takes arithmetic.
std::optional<Formula> over_columns(const Question& question) {
  if (!question.spec) return question.formula;
  const Spec spec = spec_of(question.spec->files);
  const Sheet sheet = sheet_of(question.spec->files, spec);
  const Formula& formula = spec.formulas.at(question.spec->id).formula;
  Renaming columns;
  for (const std::string& atom : atoms(formula)) {
    const std::optional<std::size_t> column = sheet.column_of(atom);
    if (!column) return std::nullopt;
    columns[atom] = numbered_atom(*column);
  }
  return renamed(formula, columns);
}

/// A program that means the same but takes longer is wrong too, if a verdict is overdue.
Decision differs(const Formula& before, const Formula& after_it, const Failure& failure,
                 Deadline stop) try {
  constexpr Seconds solving{2};
  if (failure.kind == Kind::Missing && after_it.wpd() > before.wpd()) return Decision::Yes;
  if (before == after_it) return Decision::No;
  if (mixes_tenses(before & after_it)) return Decision::Yes;
  return find_difference(before, after_it, Semantics::Complete, std::min(stop, after(solving)))
      .found;
} catch (const LimitError&) {
  return Decision::Inconclusive;
}

}  // namespace

Stage stage_at_fault(Examiner& examiner, const Question& question, const Failure& failure) {
  if (failure.detail == compiler_detail) return {"compiler"};
  if (!examiner.abilities().takes_specs) return {};
  std::optional<Formula> meant = over_columns(question);
  const std::optional<Formula> compiled = meant ? examiner.compiled_form(question) : std::nullopt;
  if (!meant || !compiled) return {};
  // Whatever its program means, a monitor must not stop or stick on it.
  if (failure.kind != Kind::Wrong && failure.kind != Kind::Missing) return {"monitor"};
  const Decision whole = differs(*meant, *compiled, failure, examiner.stop());
  if (whole != Decision::Yes) return {whole == Decision::No ? "monitor" : ""};
  Stage stage{"compiler"};
  for (const auto& [pass, formula] : examiner.pass_outputs(question)) {
    if (!pass.empty() && differs(*meant, formula, failure, examiner.stop()) == Decision::Yes)
      stage.passes.push_back(pass);
    meant = formula;
  }
  return stage;
}

}  // namespace mltl
