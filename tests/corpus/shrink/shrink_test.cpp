#include "corpus/shrink/shrink.hpp"

#include <set>

#include "oracle/logic/dag.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

/// Fails, as planted, where the verdict changes when one Until is read from 0.
std::optional<StillFails> planted_test(std::span<const Question> batch) {
  const auto from_zero = [](const Formula& n) {
    return n.op() == Op::Until && n.interval().lower > 0
               ? global({0, n.interval().lower - 1}, n.left()) & n
               : n;
  };
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (holds(batch[i].formula, batch[i].trace) !=
        holds(transform(batch[i].formula, from_zero), batch[i].trace))
      return StillFails{i};
  }
  return std::nullopt;
}

TEST(Shrink, ReachesTheSmallestCaseAndTriesNothingTwice) {
  Trace trace(400);
  trace.column("p9") = Bits(400, true);
  const Question large{Claim::Eval, "G[3,40] (p4 | !p9 | ((F[0,2] p3) U[100,200] (p9 & !p4)))"_f,
                       trace};
  std::set<std::uint64_t> tried;
  const Shrunk shrunk = shrink(large, 0, {{{Claim::Eval}}}, [&](std::span<const Question> batch) {
    EXPECT_TRUE(tried.insert(batch[0].hash()).second);
    return planted_test(batch);
  });
  EXPECT_TRUE(shrunk.finished);
  EXPECT_EQ(shrunk.question.formula, "p0 U[1,1] p0"_f);
  EXPECT_EQ(shrunk.question.trace, Trace::of({{}, {"p0"}}));

  std::size_t calls = 0;
  const auto counting = [&](std::span<const Question> batch) {
    calls += batch.size();
    return planted_test(batch);
  };
  EXPECT_FALSE(shrink(large, 0, {.abilities = {{Claim::Eval}}, .budget = 5}, counting).finished);
  EXPECT_EQ(calls, 5U);
}

TEST(Shrink, AnImplicationThatIsThereForItsNegationBecomesThat) {
  const auto true_of_nothing = [](std::span<const Question> batch) -> std::optional<StillFails> {
    const Formula& formula = batch[0].formula;
    if (formula.op() == Op::Future && holds(formula.left(), Trace())) return StillFails{0};
    return std::nullopt;
  };
  const Question question{Claim::Eval, "F[0,1] (p0 -> p1)"_f, Trace(2)};
  EXPECT_EQ(shrink(question, 0, {{{Claim::Eval}}}, true_of_nothing).question.formula,
            "F[0,0] !p0"_f);
}

}  // namespace
}  // namespace mltl::test
