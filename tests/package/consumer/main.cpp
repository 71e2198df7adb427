// Another project's use of the installed oracle, written against release 1.

#include <oracle/decide.hpp>
#include <oracle/json_fields.hpp>
#include <oracle/parser.hpp>

using mltl::read_limits;

int main() {
  const mltl::Formula formula = mltl::parse_formula("F[2,4] p0");
  const mltl::Search search = mltl::find_model(formula, mltl::Semantics::Paper);
  return search.witness.size() == 3 && mltl::holds(formula, search.witness) ? 0 : 1;
}
