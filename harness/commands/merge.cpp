#include "corpus/store/merge.hpp"

#include <fmt/format.h>

#include "corpus/store/atomic_file.hpp"
#include "harness/campaign/campaign_state.hpp"
#include "harness/commands/command.hpp"
#include "oracle/base/text_file.hpp"

namespace mltl {
namespace {

/// The records of the hunts come along, for reports. Of two copies, the one that got further wins.
void merge_campaigns(const std::filesystem::path& corpus, const std::vector<std::string>& sources,
                     std::vector<std::string>& problems) {
  std::map<std::string, std::uint64_t> held;
  for (const CampaignState& state : read_campaigns(corpus, problems))
    held[state.name()] = state.progress.tally.total();
  for (const std::string& source : sources) {
    for (const CampaignState& state : read_campaigns(source, problems)) {
      if (state.progress.tally.total() <= held[state.name()]) continue;
      held[state.name()] = state.progress.tally.total();
      CampaignLog(corpus, state.name()).save(state);
    }
  }
}

int run_merge(const std::filesystem::path& corpus, const std::vector<std::string>& sources) {
  require_writable_folder(corpus);
  const Corpus own = read_corpus(corpus);
  std::vector<std::string> problems = own.problems;
  std::vector<StoredCase> incoming;
  for (const std::string& source : sources) {
    const Corpus more = read_existing_corpus(source);
    incoming.insert(incoming.end(), more.cases.begin(), more.cases.end());
    problems.insert(problems.end(), more.problems.begin(), more.problems.end());
  }
  std::filesystem::create_directories(corpus);
  const std::size_t kept = merge_into(corpus, own.cases, incoming).size();
  merge_campaigns(corpus, sources, problems);
  fmt::print("{}: {} cases, from {}\n", source_name(corpus), kept,
             own.cases.size() + incoming.size());
  for (const std::string& problem : problems) complain("not merged: " + problem);
  return problems.empty() ? 0 : 2;
}

}  // namespace

Action declare_merge(CLI::App& command) {
  auto corpus = std::make_shared<std::string>();
  auto sources = std::make_shared<std::vector<std::string>>();
  command
      .add_option("--corpus", *corpus,
                  "The corpus to merge into, whose own cases are regrouped too")
      ->required();
  command.add_option("SOURCE", *sources, "Corpora to take cases from; they are not changed")
      ->required();
  return [=] { return run_merge(*corpus, *sources); };
}

}  // namespace mltl
