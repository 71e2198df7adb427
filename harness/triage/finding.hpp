#pragma once

#include "corpus/store/store.hpp"
#include "harness/judge/judge.hpp"

namespace mltl {

/// One cause, with its smallest case.
struct Finding {
  StoredCase stored;
  std::string cause{};
  /// The cases of this run that were put down to it, and those of them for their shape alone.
  std::uint64_t count = 0;
  std::uint64_t untested = 0;
  Seconds found_after{0};
  /// Whether this run wrote the file, and so may replace it.
  bool ours = false;
  /// For a mark: how this build fails clearly more often than the marked one, if it does.
  std::string worse{};
  /// Or clearly less often.
  std::string better{};

  std::optional<Change> change() const { return stored.finding.change; }
  /// With a baseline, that alone decides, so that no mark hides a new fault.
  bool is_excused() const {
    return change() ? change() != Change::New
                    : stored.finding.status == Status::Known && worse.empty();
  }
};

/// What became of a case.
struct Resolution {
  Outcome outcome;
  /// Whether it failed, and a mark or the baseline excuses that.
  bool known = false;
  std::string cause{};
  /// What avoids it in the user's own file.
  std::vector<std::string> advice{};
  std::optional<Change> change{};
  /// The ledger's number for its finding.
  std::optional<std::size_t> entry{};
};

}  // namespace mltl
