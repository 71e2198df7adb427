#include "adapters/provenance.hpp"

#include "adapters/process/process.hpp"
#include "adapters/process/scratch.hpp"
#include "tests/support/expect.hpp"

namespace mltl::test {
namespace {

TEST(Provenance, ACommitIsGivenOnlyForTheToolsOwnRepository) {
  const Scratch scratch;
  const Ending made = run(scratch.command({"/bin/sh", "-ec", R"(
      git init -q . && mkdir src bin && echo 1 >src/west.cpp && git add .
      git -c user.name=test -c user.email=test commit -qm one && git rev-parse --short=8 HEAD)"}),
                          {});
  ASSERT_TRUE(made.succeeded()) << made.err;
  const std::string commit(trimmed(made.out));
  EXPECT_EQ(commit_round(scratch.path() / "bin", "west.cpp"), commit);
  EXPECT_EQ(commit_round(scratch.path() / "bin", "c2po.py"), "");
  scratch.write("src/west.cpp", "2");
  EXPECT_EQ(commit_round(scratch.path(), "west.cpp"), commit + " with local changes");
}

TEST(Provenance, AHelpersVersionIsItsFirstDottedNumber) {
  const Scratch scratch;
  scratch.write("z3", "#!/bin/sh\necho 'Z3 version 4.8.12 - 64 bit'\n");
  std::filesystem::permissions(scratch.path() / "z3", std::filesystem::perms::owner_all);
  EXPECT_EQ(version_of(scratch.path() / "z3"), "4.8.12");
}

}  // namespace
}  // namespace mltl::test
