#include "harness/triage/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "corpus/store/grouping.hpp"
#include "harness/evidence/diagnose.hpp"
#include "harness/triage/recheck.hpp"
#include "oracle/base/text_file.hpp"

namespace mltl {
namespace {

/// A case that was stored without evidence gets what the tool now gives for it, so that it is known
/// by the same things as the failures that it stands for. How far it reaches is not measured anew:
/// this build may be worse than the one that was marked.
Case pattern_of(Examiner& examiner, Case stored, const Examined& now) {
  const Failure* failure = now.failure();
  const bool has_evidence =
      stored.stored_cause.empty() && (stored.shrunk || !stored.evidence.stage.empty());
  if (has_evidence || failure == nullptr || failure->family() != stored.failure.family())
    return stored;
  stored.stored_cause.clear();
  stored.failure = *failure;
  if (!stored.evidence.cure.empty()) return stored;
  stored.diagnosis.remedies = curing_remedies(examiner, stored.question);
  stored.evidence = stage_and_cure(examiner, stored);
  return stored;
}

/// How many of a case's other questions still fail with its cause.
std::size_t others_failing(Examiner& examiner, const Case& stored) {
  std::vector<Examined> results = examiner.examine(stored.others, Wait::Learnt);
  std::vector<Suspect> failing;
  for (std::size_t i = 0; i < results.size(); ++i) {
    if (results[i].failure() != nullptr)
      failing.push_back({stored.others[i], std::move(results[i])});
  }
  const Pattern own{0, std::make_shared<const Case>(stored)};
  const std::vector<Attribution> causes = attribute(examiner, {&own, 1}, std::move(failing));
  return static_cast<std::size_t>(std::count_if(
      causes.begin(), causes.end(), [](const Attribution& cause) { return cause.tested; }));
}

/// Whether a mark whose own case passes still excuses its cause. Says why in `remarks`.
bool mark_holds(Examiner& examiner, const StoredCase& mark, std::vector<std::string>& remarks) {
  const Case& old = mark.finding;
  const std::size_t failing = others_failing(examiner, old);
  remarks.push_back(passing_remark(old, source_name(mark.path), examiner.tool().info));
  if (failing > 0)
    remarks.back() += fmt::format("; {} of its {} other cases still fail, so the mark holds",
                                  failing, old.others.size());
  return failing > 0 || old.failure.kind == Kind::Flaky;
}

}  // namespace

std::vector<std::string> survey(const Builds& builds, std::vector<StoredCase> stored,
                                Ledger& ledger, bool open_cases_stand, Deadline until) {
  // Of two cases with one cause the first stands for it: a known one, and then a regression.
  std::stable_sort(stored.begin(), stored.end(), [](const StoredCase& a, const StoredCase& b) {
    return a.finding.status > b.finding.status;
  });
  std::vector<std::string> remarks;
  std::size_t untried = 0;
  const bool compares = builds.baseline != nullptr;
  for (StoredCase& old : stored) {
    const bool known = old.finding.status == Status::Known;
    const bool stands = known || (open_cases_stand && old.finding.shrunk);
    const std::vector<Pattern> patterns = ledger.patterns(std::nullopt);
    const bool is_spare =
        !known && std::any_of(patterns.begin(), patterns.end(), [&](const Pattern& pattern) {
          return stands_for(*pattern.finding, old.finding);
        });
    const bool is_late = (compares || !known) && Clock::now() >= until;
    if (is_late || (!compares && (!stands || is_spare))) {
      untried += is_late ? 1 : 0;
      ledger.set_aside(std::move(old));
      continue;
    }
    const Rechecked now = recheck(builds, old.finding, Wait::Learnt);
    if (!now.fails && !now.change &&
        (compares || !known || !now.result.passed() || !mark_holds(builds.tool, old, remarks))) {
      ledger.set_aside(std::move(old));
      continue;
    }
    old.finding.change = now.change;
    std::optional<Case> pattern;
    if (stands) pattern = pattern_of(builds.tool, old.finding, now.result);
    ledger.admit(std::move(old), std::move(pattern));
  }
  if (compares && untried > 0)
    remarks.push_back(fmt::format("{} of the {} stored cases were not tried; replay tries them all",
                                  untried, stored.size()));
  return remarks;
}

}  // namespace mltl
