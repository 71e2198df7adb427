#include <fmt/format.h>

#include <csignal>
#include <set>

#include "harness/campaign/campaign_state.hpp"
#include "tests/support/program.hpp"

namespace mltl::test {
namespace {

class Campaigns : public Program {
 protected:
  /// A correct tool that appends the requests that each of its processes gets to a file of its own.
  /// It writes a request down before it passes it on, since it is killed once it has answered. A
  /// hunt waits for a reply at least as long as the tool took to start, and so the pause at the
  /// start keeps a busy machine from turning a reply into a suspected hang, with requests of its
  /// own.
  std::string logging_tool(const std::string& log) const {
    std::filesystem::create_directory(folder.path() / log);
    folder.write(
        log + ".sh",
        fmt::format("sleep 0.5\nwhile IFS= read -r line; do\n  printf '%s\\n' \"$line\" >>{}/$$\n"
                    "  printf '%s\\n' \"$line\"\ndone | {}",
                    shell_quoted((folder.path() / log).string()),
                    sample_tool("planted atoms-in-32-bits").substr(5)));
    folder.write("mltlcross.json", nlohmann::json{{"tools",
                                                   {{"logged",
                                                     {{"tool", "exec=sh " + log + ".sh"},
                                                      {"limits", {{"atoms", 8}, {"bound", 20}}}}}}}}
                                       .dump());
    return "logged";
  }

  std::set<std::string> requests(const std::string& log) const {
    std::set<std::string> lines;
    for (const auto& entry : std::filesystem::directory_iterator(folder.path() / log)) {
      const std::string text = folder.read(entry.path()).value();
      for (const std::string_view line : nonblank_lines(text)) lines.emplace(line);
    }
    return lines;
  }

  /// Runs a command until its corpus records some cases, and then sends it a signal.
  Ending interrupt(Words words, const char* signal) const {
    const char* script =
        R"("$@" & until grep -qs '"done":\[\[' c/.campaigns/*; do sleep 0.02; done; sleep 0.1; kill -$0 $!; wait $!)";
    words.insert(words.begin(), {"/bin/sh", "-c", script, signal, binary_dir / "mltlcross"});
    return run(folder.command(words), {Seconds(120)});
  }

  static std::uint64_t total(const nlohmann::json& run) {
    std::uint64_t sum = 0;
    for (const auto& count : run["counts"]) sum += count.get<std::uint64_t>();
    return sum;
  }
};

TEST_F(Campaigns, ShardsAndJobsAskExactlyTheCasesOfTheWholeRun) {
  results(
      0, {"hunt", "--tool", logging_tool("whole"), "--seed", "5", "--cases", "301", "--jobs", "1"});
  std::uint64_t cases = 0;
  for (const char* shard : {"0/3", "1/3", "2/3"})
    cases += total(results(0, {"hunt", "--tool", logging_tool("parts"), "--seed", "5", "--cases",
                               "301", "--jobs", "2", "--shard", shard}));
  EXPECT_EQ(cases, 301U);
  EXPECT_GT(requests("whole").size(), 250U);
  EXPECT_TRUE(requests("parts") == requests("whole"));
}

TEST_F(Campaigns, ResumeAfterAKillLosesAndRepeatsNothing) {
  const std::string tool = sample_tool("planted global-one-short");
  EXPECT_EQ(
      interrupt({"hunt", "--tool", tool, "--seed", "3", "--time", "100", "--corpus", "c"}, "KILL")
          .code,
      128 + SIGKILL);
  std::vector<std::string> problems;
  const NumberSet done = read_campaigns(folder.path() / "c", problems).at(0).progress.done;
  const std::uint64_t cases = done.ranges().rbegin()->second + 500;
  const nlohmann::json run =
      results(1, {"hunt", "--tool", tool, "--resume", "--cases", std::to_string(cases)});
  EXPECT_EQ(run["seed"], 3);
  EXPECT_EQ(total(run), cases);
  EXPECT_EQ(stored().size(), run["findings"].size());
  EXPECT_THAT(mltlcross(2, {"hunt", "--tool", tool, "--resume", "--no-constants", "--corpus", "c"}),
              HasSubstr("other settings"));
}

TEST_F(Campaigns, ATornStateFallsBackToTheOtherCopy) {
  const Words hunt{"hunt",   "--tool",  sample_tool("planted bounds-in-16-bits"),
                   "--seed", "3",       "--cases",
                   "200",    "--resume"};
  results(0, hunt);
  std::filesystem::resize_file(
      std::filesystem::directory_iterator(folder.path() / "c/.campaigns")->path(), 100);
  std::vector<std::string> problems;
  EXPECT_GE(read_campaigns(folder.path() / "c", problems).at(0).progress.tally.total(), 160U);
  EXPECT_EQ(total(results(0, hunt)), 200U);
}

TEST_F(Campaigns, AnInterruptEndsWithTheSummary) {
  const Ending ending = interrupt({"hunt", "--tool", sample_tool("correct paper lazy"), "--cases",
                                   "1000000000", "--corpus", "c"},
                                  "INT");
  EXPECT_TRUE(ending.succeeded()) << ending.err;
  EXPECT_THAT(ending.out, HasSubstr("findings: 0 to act on"));
}

TEST_F(Campaigns, AFailedWriteIsReportedAndDamagesNothing) {
  results(1, {"hunt", "--tool", sample_tool("planted global-one-short"), "--seed", "1",
              "--max-findings", "1"});
  const std::size_t before = stored().size();
  // With a file size limit of 0, every write fails as on a full disk.
  const Command full = folder.command({"/bin/sh", "-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\"",
                                       "sh", binary_dir / "mltlcross", "check", "--tool",
                                       sample_tool("planted atoms-in-32-bits"), "--formulas", "f",
                                       "--traces", "30", "--corpus", "c"});
  folder.write("f", "p40\n");
  EXPECT_THAT(finished(2, full), HasSubstr("cannot be written"));
  EXPECT_EQ(stored().size(), before);
  EXPECT_EQ(
      std::distance(std::filesystem::directory_iterator(folder.path() / "c/sample-planted"), {}),
      before);
}

TEST_F(Campaigns, MergeKeepsOneCaseACauseWhateverTheOrder) {
  for (const auto& [corpus, faults] :
       {std::pair{"a", "global-one-short"}, {"b", "until-from-zero global-one-short"}}) {
    mltlcross(1, {"hunt", "--tool", sample_tool(std::string("planted ") + faults), "--seed",
                  corpus[0] == 'a' ? "1" : "2", "--cases", "500", "--corpus", corpus});
  }
  mltlcross(0, {"merge", "--corpus", "ab", "a", "b"});
  mltlcross(0, {"merge", "--corpus", "ba", "b"});
  mltlcross(0, {"merge", "--corpus", "ba", "a", "b"});
  EXPECT_LT(stored("ab").size(), stored("a").size() + stored("b").size());
  finished(0, folder.command({find_program("diff"), "-r", "-x", ".campaigns", "ab", "ba"}));
  mltlcross(0, {"report", "--corpus", "ab", "--html", "r.html"});
  EXPECT_THAT(*folder.read("r.html"),
              ::testing::AllOf(HasSubstr("<svg"), HasSubstr("class=\"mark\""),
                               HasSubstr("operator pairs")));
}

}  // namespace
}  // namespace mltl::test
