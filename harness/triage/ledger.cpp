#include "harness/triage/ledger.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "corpus/store/cause_words.hpp"
#include "corpus/store/complexity.hpp"
#include "corpus/store/grouping.hpp"

namespace mltl {
namespace {

using LedgerLock = std::lock_guard<std::mutex>;

/// The name of a finding's count in a hunt's state.
std::string count_key(const Finding& finding) {
  const std::optional<Change> change = finding.change();
  return change ? fmt::format("{}: {}", name_of(*change), finding.cause) : finding.cause;
}

/// Keeps a few, each of another formula: the smallest first, and then a fair sample. A fix often
/// mends all of a cause's small cases, and leaves the others.
void add_witness(std::vector<Question>& witnesses, Question question, const Failure& failure) {
  // If a fix mends nine in ten of a cause's failures, one of these still fails 19 times in 20.
  constexpr std::size_t most = 30;
  // A case file stays small.
  constexpr std::size_t longest = 150;
  // A monitor cannot depend on the states that came after its verdict was due.
  if (question.claim == Claim::Monitor && failure.position)
    question.trace = question.trace.slice(
        0, std::min<std::uint64_t>(question.trace.size(),
                                   *failure.position + question.formula.wpd() + 1));
  if (question.spec || !question.earlier.empty() || question.trace.size() > longest ||
      std::any_of(witnesses.begin(), witnesses.end(),
                  [&](const Question& other) { return other.formula == question.formula; }))
    return;
  witnesses.push_back(std::move(question));
  if (witnesses.back().formula.size() < witnesses.front().formula.size())
    std::swap(witnesses.front(), witnesses.back());
  std::sort(witnesses.begin() + 1, witnesses.end(), [](const Question& a, const Question& b) {
    return a.formula.hash() < b.formula.hash();
  });
  if (witnesses.size() > most) witnesses.pop_back();
}

bool lies_in(const std::filesystem::path& corpus, const std::filesystem::path& file) {
  std::error_code absent;
  return std::filesystem::equivalent(corpus, file.parent_path().parent_path(), absent);
}

}  // namespace

bool Ledger::Entry::is_reported() const {
  return !absorbed_by && (finding.count > 0 || finding.ours ||
                          finding.change().value_or(Change::Old) != Change::Old);
}

std::vector<Pattern> Ledger::patterns(std::optional<Change> change) const {
  const LedgerLock lock(mutex_);
  std::vector<Pattern> patterns;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Entry& entry = entries_[i];
    if (entry.pattern && !entry.absorbed_by && entry.finding.change() == change)
      patterns.push_back({i, entry.pattern, entry.finding.is_excused()});
  }
  // In the same order in every run, so that a case with two faults always counts for the same one.
  std::sort(patterns.begin(), patterns.end(), [](const Pattern& a, const Pattern& b) {
    const Basis first = basis_of(*a.finding);
    const Basis second = basis_of(*b.finding);
    return first != second ? first < second : is_smaller(*a.finding, *b.finding);
  });
  return patterns;
}

std::uint64_t Ledger::revision() const {
  const LedgerLock lock(mutex_);
  return revision_;
}

Finding Ledger::finding_of(StoredCase stored, bool ours) const {
  stored.finding.baseline = settings_.baseline;
  std::string cause = cause_of(stored.finding);
  return {std::move(stored), std::move(cause), 0, 0, since(start_), ours};
}

void Ledger::admit(StoredCase stored, std::optional<Case> pattern) {
  const LedgerLock lock(mutex_);
  Finding finding = finding_of(std::move(stored), false);
  if (const auto count = resumed_.extract(count_key(finding))) {
    const Case& old = finding.stored.finding;
    finding.count = count.mapped();
    finding.ours =
        old.status == Status::Open && old.seen.size() == 1 && old.seen.contains(settings_.run);
  }
  entries_.push_back(
      {std::move(finding), pattern ? std::make_shared<const Case>(std::move(*pattern)) : nullptr});
  ++revision_;
}

void Ledger::set_aside(StoredCase stored) {
  const LedgerLock lock(mutex_);
  stored.finding.change.reset();
  aside_.push_back(std::move(stored));
}

Resolution Ledger::list(StoredCase stored) {
  const LedgerLock lock(mutex_);
  Finding& finding = entries_.emplace_back(Entry{finding_of(std::move(stored), false)}).finding;
  finding.count = 1;
  return {finding.stored.finding.failure, finding.is_excused(), {}, {}, finding.change()};
}

void Ledger::draft(std::uint64_t owner, const Case& finding) {
  const LedgerLock lock(mutex_);
  const auto [place, added] = drafts_.try_emplace(owner, Entry{finding_of({finding}, true)});
  Finding& draft = place->second.finding;
  draft.stored.finding = finding;
  draft.stored.finding.shrunk = false;
  draft.stored.finding.baseline = settings_.baseline;
  draft.cause = cause_of(draft.stored.finding);
  draft.count = 1;
  save(place->second);
}

void Ledger::drop_draft(std::uint64_t owner) {
  const LedgerLock lock(mutex_);
  if (const auto draft = drafts_.extract(owner)) retire(draft.mapped().finding.stored.path);
}

Ledger::Entry& Ledger::current(std::size_t entry) {
  for (auto next = entries_.at(entry).absorbed_by; next; next = entries_.at(entry).absorbed_by)
    entry = *next;
  return entries_.at(entry);
}

void Ledger::absorb_into(std::size_t entry) {
  Entry& kept = entries_[entry];
  for (Entry& other : entries_) {
    if (&other == &kept || !other.finding.ours || other.absorbed_by || !other.pattern ||
        other.finding.change() != kept.finding.change() ||
        !stands_for(*kept.pattern, *other.pattern))
      continue;
    kept.finding.count += other.finding.count;
    kept.finding.untested += other.finding.untested;
    kept.finding.found_after = std::min(kept.finding.found_after, other.finding.found_after);
    kept.rate.add(other.rate);
    other.absorbed_by = entry;
    retire(other.finding.stored.path);
  }
  // What a kill left of this very hunt's first attempt.
  for (const StoredCase& old : aside_) {
    if (!old.finding.shrunk && old.finding.seen.contains(settings_.run) &&
        old.finding.failure.kind == kept.pattern->failure.kind)
      retire(old.path);
  }
}

std::size_t Ledger::record(const Case& finding, Seconds found_after) {
  const LedgerLock lock(mutex_);
  const auto group = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.pattern && !entry.absorbed_by && entry.finding.change() == finding.change &&
           stands_for(*entry.pattern, finding);
  });
  const auto index = static_cast<std::size_t>(group - entries_.begin());
  const bool is_new = group == entries_.end();
  // Of a user's file, the first formula with a cause is the one that is shown.
  const bool is_users = finding.question.spec && !finding.origin.source.empty();
  if (!is_new && (!group->finding.ours || is_users || !is_smaller(finding, *group->pattern) ||
                  !stands_for(finding, *group->pattern)))
    return index;
  if (is_new) entries_.push_back({{{}, {}, 0, 0, found_after, true}});
  Entry& entry = entries_[index];
  entry.finding.stored.finding = finding;
  entry.finding.stored.finding.baseline = settings_.baseline;
  if (finding.change == Change::Fixed) entry.finding.stored.finding.status = Status::Fixed;
  entry.finding.cause = cause_of(finding);
  entry.pattern = std::make_shared<const Case>(finding);
  ++revision_;
  save(entry);
  absorb_into(index);
  if (is_new && settings_.on_new) settings_.on_new(entry.finding);
  return index;
}

Resolution Ledger::count(std::size_t entry, const Failure& failure, bool tested,
                         const Question* witness) {
  const LedgerLock lock(mutex_);
  Entry& group = current(entry);
  Finding& finding = group.finding;
  if (!group.is_reported()) {
    finding.found_after = since(start_);
    if (settings_.on_new) settings_.on_new(finding);
  }
  ++finding.count;
  if (!tested) ++finding.untested;
  if (witness != nullptr) add_witness(group.witnesses, *witness, failure);
  return {failure, finding.is_excused(), finding.cause, {}, finding.change(), entry};
}

void Ledger::add_rates(const Rate& passed, const std::map<std::size_t, Rate>& failed) {
  const LedgerLock lock(mutex_);
  passed_.add(passed);
  for (const auto& [entry, rate] : failed) current(entry).rate.add(rate);
}

Rate Ledger::rate_of(const Entry& entry) const {
  Rate rate = passed_;
  rate.add(entry.rate);
  return rate;
}

void Ledger::save(Entry& entry) {
  Finding& finding = entry.finding;
  Case& stored = finding.stored.finding;
  if (!settings_.generator.empty() && stored.status == Status::Open &&
      stored.change != Change::Fixed && entry.rate.total().failed > 0) {
    stored.rates[settings_.generator] = rate_of(entry);
    stored.others = entry.witnesses;
  }
  if (finding.ours) stored.seen[settings_.run] = std::max<std::uint64_t>(finding.count, 1);
  if (settings_.corpus.empty()) return;
  if (finding.ours) {
    retire(std::exchange(finding.stored.path, save_case(settings_.corpus, stored)));
  } else if (lies_in(settings_.corpus, finding.stored.path)) {
    update_case(finding.stored);
  }
}

void Ledger::retire(const std::filesystem::path& path) const {
  const auto uses = [&](const Entry& entry) {
    return !entry.absorbed_by && entry.finding.stored.path == path;
  };
  const auto is_earlier = [&](const StoredCase& old) {
    return old.path == path && old.finding.shrunk;
  };
  if (!path.empty() && std::none_of(entries_.begin(), entries_.end(), uses) &&
      std::none_of(aside_.begin(), aside_.end(), is_earlier) &&
      std::none_of(drafts_.begin(), drafts_.end(),
                   [&](const auto& draft) { return uses(draft.second); }))
    retire_case(path);
}

std::map<std::string, std::uint64_t> Ledger::counts() const {
  const LedgerLock lock(mutex_);
  std::map<std::string, std::uint64_t> result = resumed_;
  for (const Entry& entry : entries_) {
    if (entry.is_reported()) result[count_key(entry.finding)] += entry.finding.count;
  }
  return result;
}

std::size_t Ledger::new_count() const {
  const LedgerLock lock(mutex_);
  return static_cast<std::size_t>(std::count_if(
      entries_.begin(), entries_.end(),
      [](const Entry& entry) { return entry.is_reported() && !entry.finding.is_excused(); }));
}

void Ledger::save_all() {
  const LedgerLock lock(mutex_);
  for (Entry& entry : entries_) {
    if (!entry.absorbed_by) save(entry);
  }
}

std::vector<Finding> Ledger::finish() {
  const LedgerLock lock(mutex_);
  for (auto& [owner, draft] : std::exchange(drafts_, {})) entries_.push_back(std::move(draft));
  std::vector<Finding> all;
  std::set<std::filesystem::path> listed;
  for (Entry& entry : entries_) {
    Finding& finding = entry.finding;
    if (!entry.is_reported() ||
        (!finding.stored.path.empty() && !listed.insert(finding.stored.path).second))
      continue;
    const Case& mark = finding.stored.finding;
    const auto marked = mark.rates.find(settings_.generator);
    if (!mark.change && mark.status == Status::Known && marked != mark.rates.end()) {
      finding.worse = worsening(marked->second, rate_of(entry));
      finding.better = improvement(marked->second, rate_of(entry));
    }
    if (!finding.worse.empty() && !entry.witnesses.empty())
      finding.worse +=
          "; the smallest formula among them is " + excerpt(entry.witnesses.front().formula, 200);
    all.push_back(finding);
  }
  std::stable_sort(all.begin(), all.end(),
                   [](const Finding& a, const Finding& b) { return a.change() < b.change(); });
  return all;
}

}  // namespace mltl
