#pragma once

#include <algorithm>
#include <chrono>

namespace mltl {

using Clock = std::chrono::steady_clock;
using Deadline = Clock::time_point;
using Seconds = std::chrono::duration<double>;

inline constexpr Deadline no_deadline = Deadline::max();

inline Deadline after(Seconds wait) {
  constexpr Seconds ten_years{3e8};  // Longer waits would overflow the clock.
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(std::min(wait, ten_years));
}

inline Seconds since(Clock::time_point start) { return Clock::now() - start; }

}  // namespace mltl
