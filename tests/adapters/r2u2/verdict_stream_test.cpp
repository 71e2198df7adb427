#include "adapters/r2u2/verdict_stream.hpp"

#include "adapters/protocol.hpp"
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

}  // namespace
}  // namespace mltl::test
