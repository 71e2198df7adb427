#pragma once

#include <atomic>

#include "oracle/base/deadline.hpp"

namespace mltl {

/// Keeps work that a run can do without to a share of its workers' time. All workers may use it.
class TimeShare {
 public:
  /// A negative head start makes the work wait until the run is that far ahead.
  TimeShare(double share, Seconds head_start, std::size_t jobs)
      : per_second_(share * static_cast<double>(jobs)), spent_(-head_start.count()) {}

  bool has_room() const { return spent_ < per_second_ * since(start_).count(); }
  void charge(Seconds time) { spent_ += time.count(); }

 private:
  Clock::time_point start_ = Clock::now();
  double per_second_;
  std::atomic<double> spent_;
};

}  // namespace mltl
