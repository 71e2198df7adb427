#include "corpus/generate/generator.hpp"

#include <set>

#include "corpus/formulas/traces.hpp"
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

}  // namespace
}  // namespace mltl::test
