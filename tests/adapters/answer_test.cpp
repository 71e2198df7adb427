#include "adapters/answer.hpp"

#include "adapters/process/process.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

TEST(NoAnswer, ACrashQuotesTheReasonAndNotTheBacktrace) {
  const auto quoted = [](const char* err) {
    return no_answer_from({.code = 101, .err = err}).message;
  };
  EXPECT_EQ(
      quoted("\npanicked at a.rs:1:\nindex out of bounds\nstack backtrace:\n 0: a\n 1: b\n 2: c\n"),
      "panicked at a.rs:1: / index out of bounds");
  EXPECT_EQ(quoted("Traceback\na\nb\nKeyError: 1\n"), "a / b / KeyError: 1");
}

}  // namespace
}  // namespace mltl::test
