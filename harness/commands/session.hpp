#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "harness/campaign/campaign.hpp"
#include "harness/commands/config.hpp"
#include "harness/report/results.hpp"

namespace mltl {

/// What `hunt`, `check`, `replay` and `conform` have in common on the command line.
struct RunOptions {
  std::vector<std::string> tools;
  std::string baseline;
  std::string config;
  std::string corpus;
  std::string json;
  std::string junit;
  std::string semantics;
  std::optional<double> time;
  std::optional<double> timeout;
  std::size_t jobs = 0;
};

inline constexpr const char* default_corpus = "mltlcross-corpus";

/// What a command wants done with one tool.
struct Plan {
  Source source{};
  LedgerSettings ledger{};
  TriageSettings triage{};
  CampaignSettings campaign{};
  /// Where an interrupted hunt had got to, and the causes that it had.
  Progress progress{};
  std::map<std::string, std::uint64_t> causes{};
  /// One for each item of the source. With none, each finding becomes a record.
  std::vector<Record> records{};
  /// Whether leaving items undone means that the job was not done.
  bool must_finish = true;
  std::function<void(const Progress&, const Ledger&)> checkpoint{};
  /// If set, it does the run in place of a campaign over `source`, and may add to the problems.
  std::function<void(Triage&, const CampaignSettings&, ToolRun&)> run_itself{};
  /// Adds the command's own remarks before the summary is printed.
  std::function<void(ToolRun&)> conclude{};
};

/// One run of a command over its tools, from checking the input to the exit status.
class Session {
 public:
  /// Reads the configuration and checks the paths. Nothing is written before `run`.
  explicit Session(RunOptions options);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// The corpus that the user named, or else the default.
  const std::filesystem::path& corpus() const { return corpus_; }
  bool corpus_is_named() const { return corpus_is_named_; }
  Results& results() { return results_; }

  /// Prepares all the tools, runs the plan of each with an equal share of the time, prints the
  /// summaries and writes the result files. Returns the exit status.
  int run(const std::vector<StoredCase>& stored, const std::function<Plan(const Tool&)>& plan_for);
  /// Reads the corpus for its known cases, with a warning for each file that cannot be read.
  std::vector<StoredCase> earlier_cases() const;

 private:
  Tool prepare(const std::string& written) const;
  ToolRun run_tool(const Tool& tool, Plan plan, const std::vector<StoredCase>& stored,
                   Deadline stop);

  RunOptions options_;
  Deadline deadline_;
  Config config_;
  std::filesystem::path corpus_;
  bool corpus_is_named_;
  std::optional<Tool> baseline_;
  Results results_;
  bool broken_ = false;
};

/// Prints `mltlcross: TEXT` on standard error.
void complain(std::string_view text);

}  // namespace mltl
