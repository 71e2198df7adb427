#include "corpus/formulas/sweep.hpp"

#include <set>
#include <unordered_set>

#include "oracle/logic/semantics.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

std::unordered_set<Formula> first_of_sweep(std::uint64_t seed, std::uint64_t count) {
  std::unordered_set<Formula> formulas;
  for (std::uint64_t position = 0; position < count; ++position)
    formulas.insert(swept_formula(seed, position, false).formula);
  return formulas;
}

TEST(Sweep, HasEachFormulaAboutOnceAndASeedOnlyOrdersThem) {
  const std::unordered_set<Formula> all = first_of_sweep(1, sweep_size());
  EXPECT_GT(all.size(), sweep_size() * 99 / 100);
  const std::unordered_set<Formula> others = first_of_sweep(2, 500);
  EXPECT_FALSE(others == first_of_sweep(1, 500));
  for (const Formula& formula : others) ASSERT_TRUE(all.contains(formula)) << formula;
  for (const char* text :
       {"G[0,1] p0 & G[3,3] p0", "G[3,3] p0 & G[0,1] p0", "F[1,2] p0 | F[0,3] !p0",
        "(p1 U[1,2] p0) & (p2 U[1,3] p0)", "!G[1,2] !F[2,2] p0", "G[0,1] G[1,1] p0 & G[2,3] p0",
        "G[1,2] !F[0,2] p0 <-> (F[0,2] p0 & G[1,3] F[0,2] p0)"})
    EXPECT_TRUE(all.contains(parse_formula(text))) << text;
}

TEST(Sweep, PutsAWitnessAtEveryOffsetOfALongWindow) {
  std::set<std::uint64_t> traces;
  std::size_t satisfied = 0;
  for (std::uint64_t position = 0; position < 16 * 540; ++position) {
    const Swept swept = swept_formula(1, position, true);
    if (!swept.trace || swept.formula != "p1 U[2,131] p0"_f) continue;
    traces.insert(swept.trace->hash());
    satisfied += holds(swept.formula, *swept.trace) ? 1 : 0;
  }
  EXPECT_EQ(traces.size(), 133U);
  EXPECT_EQ(satisfied, 130U);
}

}  // namespace
}  // namespace mltl::test
