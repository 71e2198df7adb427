#include "harness/campaign/campaign.hpp"

#include <atomic>
#include <condition_variable>
#include <thread>

#include "adapters/process/interrupt.hpp"
#include "harness/triage/recheck.hpp"

namespace mltl {
namespace {

class Campaign {
 public:
  Campaign(const Tool& tool, const Source& source, const CampaignSettings& settings,
           Findings& findings, Progress& progress)
      : tool_(tool),
        source_(source),
        settings_(settings),
        findings_(findings),
        progress_(progress),
        working_(settings.jobs) {}

  void run() {
    {
      std::vector<std::jthread> workers;
      for (std::size_t i = 0; i < settings_.jobs; ++i) workers.emplace_back([this] { work(); });
      std::unique_lock lock(mutex_);
      while (
          !idle_.wait_for(lock, std::chrono::milliseconds(250), [this] { return working_ == 0; })) {
        if (settings_.on_tick) settings_.on_tick(progress_);
      }
    }
    if (error_) std::rethrow_exception(error_);
  }

 private:
  /// The part of one unit that a worker has finished.
  struct Share {
    Tally tally;
    std::uint64_t first = 0;
    std::uint64_t end = 0;
  };

  void work() {
    try {
      Examiner examiner(tool_, settings_.stop);
      for (auto unit = claim(); unit.first < unit.second; unit = claim()) {
        Share share{{}, unit.first, unit.first};
        try {
          process(examiner, source_.jobs(unit.first, unit.second), share);
          share.end = unit.second;
        } catch (const Stopped&) {
          stopped_ = true;
        }
        const std::lock_guard lock(mutex_);
        progress_.tally.add(share.tally);
        progress_.done.add(share.first, share.end);
        if (settings_.on_unit) settings_.on_unit(progress_);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      if (!error_) error_ = std::current_exception();
      stopped_ = true;
    }
    const std::lock_guard lock(mutex_);
    --working_;
    idle_.notify_all();
  }

  std::pair<std::uint64_t, std::uint64_t> claim() {
    const std::lock_guard lock(mutex_);
    const auto [first, gap_end] = progress_.done.gap_from(next_);
    if (stopped_ || first >= source_.size) return {};
    next_ = std::min({first - first % source_.unit + source_.unit, gap_end, source_.size});
    return {first, next_};
  }

  void process(Examiner& examiner, const std::vector<Job>& jobs, Share& share) {
    const Abilities& abilities = examiner.abilities();
    const std::size_t chunk =
        abilities.batches_pay || abilities.joint_claims ? jobs.size() : abilities.group;
    for (std::size_t first = 0; first < jobs.size();) {
      std::vector<Question> questions;
      for (std::size_t i = first; i < jobs.size() && i < first + chunk && jobs[i].stored == nullptr;
           ++i) {
        questions.push_back(jobs[i].question);
        if (tool_.settings.options) questions.back().options = *tool_.settings.options;
      }
      std::vector<Examined> results = examiner.examine(questions, settings_.wait);
      if (questions.empty()) {
        questions.push_back(jobs[first].question);
        results.push_back(recheck(examiner, jobs[first].stored->finding, Wait::Stuck));
      }
      for (std::size_t i = 0; i < results.size(); ++i, ++first) {
        if (stopped_) throw Stopped();
        const Resolution resolution = resolve(examiner, jobs[first], questions[i], results[i]);
        share.tally.add(questions[i], resolution.outcome);
        share.end = jobs[first].item + 1;
        if (results[i].failure() != nullptr && findings_.new_count() >= settings_.most_findings)
          stopped_ = true;
        if (!settings_.on_job) continue;
        const std::lock_guard lock(mutex_);
        settings_.on_job(jobs[first], results[i], resolution);
      }
    }
  }

  Resolution resolve(Examiner& examiner, const Job& job, const Question& question,
                     const Examined& result) {
    if (result.failure() == nullptr) return {result.outcome};
    if (job.stored != nullptr && is_same_failure(job.stored->finding, result)) {
      StoredCase again = *job.stored;
      if (again.finding.failure.kind != Kind::Flaky) again.finding.failure = *result.failure();
      findings_.add_replayed(std::move(again));
      return {result.outcome, job.stored->finding.status == Status::Known};
    }
    Case lead{.question = question,
              .names = job.names,
              .failure = *result.failure(),
              .origin = job.origin};
    tool_.sign(lead);
    // A stored specification is small already.
    if (question.spec) return findings_.adopt(examiner, lead);
    return findings_.triage(examiner, std::move(lead), result);
  }

  const Tool& tool_;
  const Source& source_;
  const CampaignSettings& settings_;
  Findings& findings_;
  Progress& progress_;
  std::mutex mutex_;
  std::condition_variable idle_;
  std::size_t working_;
  std::uint64_t next_ = 0;
  std::atomic<bool> stopped_ = false;
  std::exception_ptr error_;
};

}  // namespace

void run_campaign(const Tool& tool, const Source& source, const CampaignSettings& settings,
                  Findings& findings, Progress& progress) {
  Campaign(tool, source, settings, findings, progress).run();
}

}  // namespace mltl
