#pragma once

#include <map>

#include "harness/campaign/campaign.hpp"
#include "harness/campaign/census.hpp"

namespace mltl {

/// One thread's part of a campaign: it asks, judges, and takes what fails through triage.
class Worker {
 public:
  using Report = std::function<void(const Job&, const Examined&, const Resolution&)>;

  /// `hangs` is the time that cases like a known hang may take.
  Worker(const Tool& tool, const CampaignSettings& settings, Triage& triage, TimeShare& hangs,
         Report report);

  /// Takes the jobs of the items from `first` up to `end`. Some failures may be left waiting. These
  /// two throw Stopped.
  void take(const std::vector<Job>& jobs, std::uint64_t first, std::uint64_t end);
  void finish();

  /// What has been settled since the last call.
  Progress settled();
  /// The failures that are still waiting, as inconclusive.
  Progress left_over() const;

 private:
  Builds builds() { return {tool_, baseline_ ? &*baseline_ : nullptr}; }
  /// Returns whether one of them ran out of time.
  bool ask(std::span<const Job> jobs);
  void ask_or_hold_back(std::span<const Job> jobs);
  void ask_files(std::span<const Job> jobs);
  void prove_all(std::span<const Job> jobs);
  /// Takes the jobs through a step a few at a time, for as long as questions may be asked.
  void in_chunks(std::span<const Job> jobs, std::size_t size,
                 void (Worker::*step)(std::span<const Job>));
  void replay(const Job& job);
  void look_for_fixes(std::span<const Job> jobs, const std::vector<Examined>& results);
  void add_lead(const Job& job, Question question, Examined result, bool is_fix);
  void settle(const Job& job, const Examined& result, const Resolution& resolution);
  void drain(bool to_the_end);

  const CampaignSettings& settings_;
  Triage& triage_;
  TimeShare& hangs_;
  Report report_;
  Examiner tool_;
  std::optional<Examiner> baseline_;
  std::list<Lead> leads_;
  /// For each item in hand, its jobs that are not settled.
  std::map<std::uint64_t, std::size_t> open_;
  Progress settled_;
  Census census_;
  bool has_asked_ = false;
};

}  // namespace mltl
