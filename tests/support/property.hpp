#pragma once

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <sstream>

#include "oracle/logic/atoms.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {

/// Checks a RapidCheck property from a fixed seed.
template <class Property>
void check_property(Property property, int runs = 300) {
  rc::detail::TestParams params;
  params.seed = 20250101;
  params.maxSuccess = SANITIZED ? runs / 4 : runs;  // A sanitized build is many times slower.
  rc::detail::TestListenerAdapter quiet;
  const auto result =
      rc::detail::checkTestable(std::move(property), rc::detail::TestMetadata(), params, quiet);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << message.str();
}

/// Inside a property: a number from `least` to `most`.
inline std::size_t draw(std::size_t least, std::size_t most) {
  return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
}

inline Interval draw_interval(std::size_t most = 3) {
  const std::size_t lower = draw(0, 1) * draw(0, most);
  return {lower, draw(lower, most)};
}

inline Formula draw_formula(std::size_t depth = 3, std::size_t bound = 3) {
  if (depth == 0 || draw(0, 7) == 0) {
    const std::size_t leaf = draw(0, 10);
    return leaf < 9 ? Formula::atom(numbered_atom(leaf % 3)) : Formula::constant(leaf == 9);
  }
  const Op op = operators.at(draw(0, 1) == 0 ? draw(0, 9) : draw(6, 9));
  Formula left = draw_formula(depth - 1, bound);
  Formula right = arity(op) == 2 ? draw_formula(depth - 1, bound) : Formula();
  return Formula::make(op, std::move(left), std::move(right), draw_interval(bound));
}

/// Columns of runs, so that wide windows see both verdicts.
inline Trace draw_trace(std::size_t length) {
  Trace trace(length);
  rc::Random random(draw(0, 1U << 30U));
  for (std::size_t atom = 0; atom < 3; ++atom) {
    const std::array<std::size_t, 2> longest{std::size_t{1} << (random.next() % 9),
                                             std::size_t{1} << (random.next() % 9)};
    for (std::size_t t = 0, value = random.next() % 2; t < length; value = 1 - value) {
      const std::size_t run = 1 + random.next() % std::min(longest.at(value), length);
      trace.column(numbered_atom(atom)).fill(t, t + run, value == 1);
      t += run;
    }
  }
  return trace;
}

}  // namespace mltl::test
