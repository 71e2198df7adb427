#pragma once

#include <nlohmann/json.hpp>

#include "adapters/process/locate.hpp"
#include "adapters/process/process.hpp"
#include "adapters/process/scratch.hpp"
#include "corpus/store/store.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/paths.hpp"

namespace mltl::test {

using Words = std::vector<std::string>;

inline std::string sample_tool(const std::string& arguments) {
  return "exec=" + shell_quoted((binary_dir / "sample_tool").string()) + ' ' + arguments;
}

/// Runs the built program as a user would, in a folder of its own.
class Program : public ::testing::Test {
 protected:
  Command command(Words words) const {
    words.insert(words.begin(), binary_dir / "mltlcross");
    return folder.command(std::move(words));
  }

  /// Returns all that it printed, after checking its exit status.
  std::string mltlcross(int status, Words words) const {
    return finished(status, command(std::move(words)));
  }

  static std::string finished(int status, const Command& command) {
    const Ending ending = run(command, {.time = Seconds(240), .memory = UINT64_MAX});
    EXPECT_EQ(std::pair(ending.how, ending.code), std::pair(Ending::How::Exited, status))
        << ::testing::PrintToString(command.words) << ending.out << ending.err;
    return ending.out + ending.err;
  }

  /// The --json output of a run on the corpus `c`.
  nlohmann::json results(int status, Words words) const {
    words.insert(words.end(), {"--corpus", "c", "--json", "results.json"});
    mltlcross(status, std::move(words));
    return nlohmann::json::parse(folder.read("results.json").value_or("{}"));
  }

  std::vector<StoredCase> stored(const std::string& corpus = "c") const {
    const Corpus read = read_corpus(folder.path() / corpus);
    EXPECT_THAT(read.problems, ::testing::IsEmpty());
    return read.cases;
  }

  /// Exports a case, and runs its script on a tool.
  void reproduce(int status, const std::filesystem::path& path, Words tool) const {
    std::filesystem::remove_all(folder.path() / "bug report");
    mltlcross(0, {"export", path, "bug report"});
    tool.insert(tool.begin(), folder.path() / "bug report/reproduce.sh");
    finished(status, folder.command(std::move(tool)));
  }

  Scratch folder;
};

}  // namespace mltl::test
