#include "harness/campaign/campaign.hpp"

#include <atomic>
#include <condition_variable>
#include <thread>

#include "adapters/process/interrupt.hpp"
#include "harness/campaign/worker.hpp"

namespace mltl {
namespace {

class Campaign {
 public:
  Campaign(const Tool& tool, const Source& source, const CampaignSettings& settings, Triage& triage,
           Progress& progress)
      : tool_(tool),
        source_(source),
        settings_(settings),
        triage_(triage),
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
    // What is left over is not done, so it must not get into the state that a hunt resumes from.
    progress_.tally.add(left_over_.tally);
    progress_.unsettled = left_over_.unsettled;
    if (error_) std::rethrow_exception(error_);
  }

 private:
  void commit(Worker& worker) {
    const Progress settled = worker.settled();
    const std::lock_guard lock(mutex_);
    progress_.tally.add(settled.tally);
    progress_.compared += settled.compared;
    for (const auto& [first, end] : settled.done.ranges()) progress_.done.add(first, end);
    if (settings_.on_unit) settings_.on_unit(progress_);
  }

  void report(const Job& job, const Examined& result, const Resolution& resolution) {
    if (!settings_.on_job) return;
    const std::lock_guard lock(mutex_);
    settings_.on_job(job, result, resolution);
  }

  void work() {
    try {
      Worker worker(tool_, settings_, triage_, hangs_, std::bind_front(&Campaign::report, this));
      try {
        for (auto unit = claim(); unit.first < unit.second; unit = claim()) {
          worker.take(source_.jobs(unit.first, unit.second), unit.first, unit.second);
          commit(worker);
        }
        if (!stopped_) worker.finish();
      } catch (const Stopped&) {
        stopped_ = true;
      }
      commit(worker);
      const Progress rest = worker.left_over();
      const std::lock_guard lock(mutex_);
      left_over_.tally.add(rest.tally);
      left_over_.unsettled += rest.unsettled;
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
    if (stopped_ || first >= source_.size || (next_ > 0 && Clock::now() >= settings_.last_question))
      return {};
    next_ = std::min({first - first % source_.unit + source_.unit, gap_end, source_.size});
    return {first, next_};
  }

  const Tool& tool_;
  const Source& source_;
  const CampaignSettings& settings_;
  Triage& triage_;
  Progress& progress_;
  Progress left_over_;
  /// The last hang may overrun this, and still they stay under a twentieth of the run.
  TimeShare hangs_{0.03, Seconds(0), settings_.jobs};
  std::mutex mutex_;
  std::condition_variable idle_;
  std::size_t working_;
  std::uint64_t next_ = 0;
  std::atomic<bool> stopped_ = false;
  std::exception_ptr error_;
};

}  // namespace

void run_campaign(const Tool& tool, const Source& source, const CampaignSettings& settings,
                  Triage& triage, Progress& progress) {
  Campaign(tool, source, settings, triage, progress).run();
}

}  // namespace mltl
