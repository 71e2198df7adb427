#include "adapters/protocol.hpp"
#include "adapters/tool_output.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

std::string stream_of(std::string_view text) {
  const std::array<std::size_t, 1> lengths{4};
  const auto result = read_verdict_stream(text, lengths, false);
  return result.index() == 0 ? std::get<0>(result).detail
                             : protocol::write_reply(std::get<1>(result).front());
}

TEST(VerdictStream, ALineCoversThePositionsSinceTheLast) {
  EXPECT_EQ(stream_of("0:1,T\n0:2,F\n"), R"({"verdicts":[true,true,false,null]})");
  EXPECT_EQ(stream_of("0:4294967295,T\n"), R"({"verdicts":[true,true,true,true]})");
  EXPECT_EQ(stream_of("0:1,T\n0:1,F\n"), "takes a verdict back");
  for (const char* text : {"0:1,T\n0:2", "1:0,T\n", "Segfault\n"})
    EXPECT_EQ(stream_of(text), "unreadable verdict line");
}

TEST(FproggOutput, WhatCannotBeReadIsItsOwnFinding) {
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("", "", {"p0"})).detail, "trace cut short");
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("1,0\n1,-7\n", "0,T\n", {"p0", "p1"})).detail,
            "unreadable trace");
  EXPECT_EQ(std::get<NoAnswer>(read_fprogg_output("1\n", "1,T\n", {"p0"})).detail,
            "unreadable verdict line");
}

TEST(Protocol, ARequestIsWrittenAsTheContractSays) {
  EXPECT_EQ(
      protocol::write_request(
          {Claim::Eval, "G[3,3] p1 U[0,3] !p1"_f, Trace::of({{"p0"}, {}, {"p0", "p1"}})}),
      R"-({"op":"eval","formula":"((G[3,3] p1) U[0,3] !p1)","trace":[["p0"],[],["p0","p1"]]})-");
  EXPECT_EQ(protocol::write_request({Claim::Generate, "p0"_f, {}, 7}),
            R"({"op":"generate","formula":"p0","length":7})");
}

TEST(Protocol, AReplyOfTheWrongShapeIsMalformed) {
  for (const char* line :
       {"", "[]", "{}", R"({"verdict":1})", R"({"verdict":null})", "{\"error\":\"\xff\"}"}) {
    EXPECT_EQ(std::get<NoAnswer>(protocol::read_reply(line, Claim::Eval)).why,
              NoAnswer::Why::Malformed)
        << line;
  }
  EXPECT_EQ(
      std::get<NoAnswer>(protocol::read_reply(R"({"formula":"p0 &"})", Claim::Rewrite)).detail,
      "unreadable formula");
  EXPECT_EQ(std::get<NoAnswer>(protocol::read_reply(R"({"error":"no"})", Claim::Sat)).why,
            NoAnswer::Why::Rejected);
  EXPECT_EQ(std::get<NoAnswer>(protocol::read_reply(R"({"unsupported":"no"})", Claim::Sat)).why,
            NoAnswer::Why::Unsupported);
}

TEST(Protocol, HelloGivesTheToolsAbilities) {
  const Abilities abilities =
      protocol::read_hello(
          R"({"name":"x","claims":["monitor"],"limits":{"bound":9},"spellings":["tilde"]})")
          .info.abilities;
  EXPECT_EQ(abilities.semantics, Semantics::Complete);
  EXPECT_FALSE(abilities.refusal(
      {Claim::Monitor, "F[0,9] p0"_f, Trace(1), 0, spelling_bit(Spelling::Tilde)}));
  EXPECT_TRUE(abilities.refusal({Claim::Monitor, "F[0,10] p0"_f, Trace(1)}));
  EXPECT_TRUE(abilities.refusal({Claim::Monitor, "p0"_f, Trace(1), 0, 0, {"--evil"}}));
  EXPECT_THAT(refusal_of([] { protocol::read_hello(R"({"name":"x","claims":["moniter"]})"); }),
              HasSubstr("did you mean \"monitor\""));
}

}  // namespace
}  // namespace mltl::test
