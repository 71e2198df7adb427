#include "corpus/store/rate.hpp"

#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

/// Each formula fails on `together` of its traces.
Rate rate_with(const Formula& formula, std::uint64_t passed, std::uint64_t failed,
               std::uint64_t together = 1) {
  Rate rate;
  rate.row_of(formula) = {passed, failed, failed * together};
  return rate;
}

TEST(Rate, TwiceTheFailuresIsWorseAndChanceIsNot) {
  const Formula formula = "p0"_f;
  const Rate marked = rate_with(formula, 50'000, 200);
  EXPECT_EQ(worsening(marked, rate_with(formula, 25'000, 200)),
            "200 of 25200 cases fail so, against 200 of 50200 on the build that was marked");
  EXPECT_EQ(worsening(marked, rate_with(formula, 50'000, 280)), "");
  EXPECT_EQ(worsening(marked, rate_with(formula, 50'000, 20)), "");
  EXPECT_EQ(worsening(marked, rate_with(formula, 250, 3)), "");
  EXPECT_EQ(worsening(marked, {}), "");
}

TEST(Rate, HalfTheFailuresIsBetter) {
  const Rate marked = rate_with("p0"_f, 50'000, 200);
  EXPECT_THAT(improvement(marked, rate_with("p0"_f, 50'000, 100)), HasSubstr("100 of 50100"));
  EXPECT_EQ(improvement(marked, rate_with("p0"_f, 50'000, 170)), "");
}

TEST(Rate, FailuresOfOneFormulaCountAsOne) {
  EXPECT_NE(worsening(rate_with("p0"_f, 9000, 16), rate_with("p0"_f, 9000, 64)), "");
  EXPECT_EQ(worsening(rate_with("p0"_f, 9000, 16, 8), rate_with("p0"_f, 9000, 64, 8)), "");
}

TEST(Rate, BreakingSmallFormulasIsWorseThoughTheTotalHardlyMoves) {
  Rate marked = rate_with("F[0,1] p0 & G[0,1] p1 & F[0,2] p2 & p3"_f, 50'000, 900);
  Rate now = marked;
  marked.add(rate_with("p0 & p1"_f, 10'000, 0));
  now.add(rate_with("p0 & p1"_f, 10'000, 40));
  EXPECT_THAT(worsening(marked, now), HasSubstr("of up to 4 nodes"));
}

}  // namespace
}  // namespace mltl::test
