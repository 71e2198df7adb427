#include "adapters/crash_site.hpp"

#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

TEST(CrashSite, IsTheExceptionAndFrameWhateverTheInput) {
  const auto traceback = [](const std::string& key) {
    return "Traceback (most recent call last):\n  File \"/a/c2po.py\", line 3, in <module>\n"
           "    main()\n  File \"/a/c2po/assemble.py\", line 70, in gen_operand\n"
           "    return ids[operand]\n           ~~~^^^^^^^^^\nKeyError: " +
           key + '\n';
  };
  EXPECT_EQ(crash_site(traceback("a3")), "KeyError in gen_operand of assemble.py");
  EXPECT_EQ(crash_site(traceback("G[0,1](a0)")), crash_site(traceback("a3")));
}

TEST(CrashSite, PrefersASanitizersLine) {
  EXPECT_EQ(crash_site("==7==ERROR: at 0x60\nSUMMARY: AddressSanitizer: heap-buffer-overflow "
                       "src/queue.c:31 in queue_write\n==7==ABORTING\n"),
            "heap-buffer-overflow in queue_write");
  EXPECT_EQ(crash_site("src/add.c:4:9: runtime error: signed integer overflow: 1 + 2147483647\n"),
            "signed integer overflow in add.c");
}

TEST(CrashSite, KeepsAMessagesOwnWordsAndDropsWhatItEchoes) {
  EXPECT_EQ(crash_site("thread 'main' panicked at src/lib.rs:3:5:\nindex 40 is too large\n"),
            "panic in lib.rs: index is too large");
  EXPECT_EQ(
      crash_site("terminate called after throwing an instance of 'std::out_of_range'\n"
                 "  what():  bitset::flip: __position (which is 300) >= _Nb (which is 256)\n"),
      "std::out_of_range: bitset flip __position");
  EXPECT_EQ(crash_site("cannot parse \"p0 U[0,1] p1\"\n"), crash_site("cannot parse \"!true\"\n"));
  EXPECT_NE(crash_site("cannot parse p0\n"), crash_site("cannot print p0\n"));
  EXPECT_EQ(crash_site(""), "");
}

}  // namespace
}  // namespace mltl::test
