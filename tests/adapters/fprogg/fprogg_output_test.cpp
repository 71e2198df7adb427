#include "adapters/fprogg/fprogg_output.hpp"

#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

TEST(FproggOutput, WhatCannotBeReadIsItsOwnFinding) {
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("", "", {"p0"})).detail, "trace cut short");
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("1,0\n1,-7\n", "0,T\n", {"p0", "p1"})).detail,
            "unreadable trace");
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("1\n", "1,T\n", {"p0"})).detail,
            "unreadable verdict line");
}

}  // namespace
}  // namespace mltl::test
