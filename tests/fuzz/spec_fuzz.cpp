#include <cstdlib>

#include "oracle/base/errors.hpp"
#include "oracle/spec/spec.hpp"
#include "oracle/spec/spec_printer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mltl;
  const Spec spec = parse_spec({data, size}, Language::C2po, "fuzz", 5);
  require_whole(spec);
  const Spec again = parse_spec(to_string(spec.syntax), Language::C2po, "again");
  if (!again.refusals.empty() || again.formulas.size() != spec.formulas.size()) std::abort();
  for (std::size_t id = 0; id < spec.formulas.size(); ++id) {
    if (again.formulas[id].formula != spec.formulas[id].formula) std::abort();
  }
  return 0;
} catch (const mltl::InputError&) {
  return 0;
}
