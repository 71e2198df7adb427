#include "corpus/generator.hpp"

#include <set>

#include "corpus/shrink.hpp"
#include "corpus/traces.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

const std::vector<Claim> all_claims{Claim::Eval,     Claim::Monitor, Claim::Regex, Claim::Generate,
                                    Claim::Progress, Claim::Rewrite, Claim::Sat};

TEST(Generator, ACaseDependsOnItsSeedAndNumberAlone) {
  const Abilities abilities{all_claims};
  const auto first = generate_group({7}, abilities, 123);
  EXPECT_NE(generate_group({8}, abilities, 123), first);
  EXPECT_NE(generate_group({7}, abilities, 124), first);
  EXPECT_EQ(generate_group({7}, abilities, 123), first);
}

TEST(Generator, StaysInsideWhatTheToolTakes) {
  Abilities abilities{all_claims,
                      Semantics::Clamped,
                      "!(p & G[0,1] p)"_f.ops(),
                      spelling_bit(Spelling::Tilde),
                      {.bound = 20, .atoms = 2, .length = 50}};
  std::uint64_t largest = 0;
  for (std::uint64_t index = 0; index < 400; ++index) {
    for (const Question& question :
         generate_group({1, true, true, false, {"F[0,99] (p7 ^ true)"_f}}, abilities, index)) {
      ASSERT_EQ(abilities.refusal(question).value_or(""), "") << question.formula;
      largest = std::max(largest, question.formula.largest_bound());
    }
  }
  EXPECT_EQ(largest, 20U);
}

TEST(Generator, ReachesTheEdges) {
  std::set<std::uint64_t> bounds;
  std::set<std::uint64_t> lengths;
  for (std::uint64_t index = 0; index < 3000; ++index) {
    for (const Question& question : generate_group({1}, {{Claim::Eval}, Semantics::Paper}, index)) {
      bounds.insert(question.formula.largest_bound());
      lengths.insert(question.trace.size());
    }
  }
  EXPECT_THAT(bounds, ::testing::IsSupersetOf({0, 31, 32, 63, 64, 65, 255, 256, 257}));
  EXPECT_THAT(lengths, ::testing::IsSupersetOf({0, 1, 63, 64, 65, 256}));
}

TEST(Traces, AreAimedAtTheEdgesOfAWideWindow) {
  Dice dice(1, 1);
  TraceMaker maker(dice, "p0 U[5,200] p1"_f);
  int only_at_last = 0;
  int only_outside = 0;
  int flipped = 0;
  for (int i = 0; i < 200; ++i) {
    const Trace trace = maker.make(203, false);
    const bool verdict = holds("p0 U[5,200] p1"_f, trace);
    only_at_last += static_cast<int>(verdict && !holds("p0 U[5,199] p1"_f, trace));
    only_outside += static_cast<int>(!verdict && holds("p0 U[5,201] p1"_f, trace));
    flipped += static_cast<int>(holds("p0 U[5,200] p1"_f, maker.one_bit_from(trace)) != verdict);
  }
  EXPECT_GT(only_at_last, 20);
  EXPECT_GT(only_outside, 20);
  EXPECT_GT(flipped, 100);
}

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

}  // namespace
}  // namespace mltl::test
