#pragma once

#include <functional>
#include <map>
#include <mutex>

#include "harness/triage/attribution.hpp"
#include "harness/triage/finding.hpp"

namespace mltl {

struct LedgerSettings {
  /// Where findings are written. Empty for nowhere.
  std::filesystem::path corpus{};
  /// The name that this run's counts are kept under.
  std::string run{};
  /// For a hunt: a hash of what it generates, under which rates are kept and compared.
  std::string generator{};
  /// The baseline's name and version, if there is one.
  std::string baseline{};
  std::function<void(const Finding&)> on_new{};
};

/// The findings of one run of one tool: the last step of triage, and the only one with state. It
/// keeps one case a cause and the corpus up to date, and never calls a tool. All workers share it.
class Ledger {
 public:
  /// `counts` are those of the interrupted hunt that this one resumes.
  explicit Ledger(LedgerSettings settings, std::map<std::string, std::uint64_t> counts = {})
      : settings_(std::move(settings)), resumed_(std::move(counts)) {}

  /// The findings with this change, strongest evidence first, and a number that rises as they
  /// change.
  std::vector<Pattern> patterns(std::optional<Change> change) const;
  std::uint64_t revision() const;

  /// Takes up a stored case that still fails. Failures are tested against `pattern`, if there is
  /// one. It is reported once one is put down to it, or at once if it is new or fixed.
  void admit(StoredCase stored, std::optional<Case> pattern);
  /// Takes a stored case that no longer fails, or that a kill left half shrunk, to bring its file
  /// up to date.
  void set_aside(StoredCase stored);
  /// Reports a stored case as it is, apart from any other of its cause.
  Resolution list(StoredCase stored);

  /// Stores a confirmed case that is still being shrunk, so that a kill cannot lose it. Each
  /// `owner` has one at a time, which is reported if the run ends first.
  void draft(std::uint64_t owner, const Case& finding);
  void drop_draft(std::uint64_t owner);

  /// Groups and stores a finding. Returns its entry.
  std::size_t record(const Case& finding, Seconds found_after);
  /// Puts one failure down to an entry. One that a test has shown to have that cause is a
  /// `witness`.
  Resolution count(std::size_t entry, const Failure& failure, bool tested,
                   const Question* witness = nullptr);
  /// Adds a part of a hunt: how many of its cases passed, and how many failed by entry.
  void add_rates(const Rate& passed, const std::map<std::size_t, Rate>& failed);

  /// For a hunt's state.
  std::map<std::string, std::uint64_t> counts() const;
  /// How many findings are not excused.
  std::size_t new_count() const;
  Seconds elapsed() const { return since(start_); }
  const LedgerSettings& settings() const { return settings_; }

  /// Brings the counts, rates and changes in the case files up to date. Throws InputError.
  void save_all();
  /// Once the workers are gone: the findings, new ones first, and otherwise as they came.
  std::vector<Finding> finish();

 private:
  struct Entry {
    Finding finding;
    std::shared_ptr<const Case> pattern{};
    std::optional<std::size_t> absorbed_by{};
    /// In this run: its failures, and a sample of them.
    Rate rate{};
    std::vector<Question> witnesses{};

    bool is_reported() const;
  };

  // These take the lock for granted.
  Entry& current(std::size_t entry);
  Finding finding_of(StoredCase stored, bool ours) const;
  void absorb_into(std::size_t entry);
  Rate rate_of(const Entry& entry) const;
  void save(Entry& entry);
  void retire(const std::filesystem::path& path) const;

  const LedgerSettings settings_;
  const Clock::time_point start_ = Clock::now();
  mutable std::mutex mutex_;
  std::map<std::string, std::uint64_t> resumed_;
  std::vector<Entry> entries_;
  std::map<std::uint64_t, Entry> drafts_;
  std::vector<StoredCase> aside_;
  Rate passed_;
  std::uint64_t revision_ = 0;
};

}  // namespace mltl
