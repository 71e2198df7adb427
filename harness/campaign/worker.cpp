#include "harness/campaign/worker.hpp"

#include <algorithm>
#include <utility>

#include "adapters/process/interrupt.hpp"
#include "corpus/store/grouping.hpp"
#include "harness/judge/proof.hpp"
#include "harness/triage/recheck.hpp"

namespace mltl {
namespace {

/// Past this many waiting failures, asking more would only use up memory.
constexpr std::size_t most_waiting = 256;

bool runs_out(const Examined& result) {
  return result.failure() != nullptr && is_exhaustion(*result.failure());
}

std::vector<Question> questions_of(const Examiner& build, std::span<const Job> jobs) {
  std::vector<Question> questions;
  questions.reserve(jobs.size());
  for (const Job& job : jobs) questions.push_back(as_asked_of(build, job.question));
  return questions;
}

/// The jobs whose proofs left a doubt, each with its question for the monitor.
std::vector<Job> doubted(std::span<const Job> jobs, const std::vector<Proof>& proofs) {
  std::vector<Job> result;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const auto* doubt = std::get_if<Doubt>(&proofs[i]);
    if (doubt == nullptr) continue;
    result.push_back(jobs[i]);
    result.back().question = doubt->question;
    result.back().must_fail = doubt->differs;
  }
  return result;
}

/// The hangs whose findings say which cases to expect them on.
std::vector<Pattern> known_hangs(const Ledger& ledger, bool compares) {
  std::vector<Pattern> hangs =
      ledger.patterns(compares ? std::optional(Change::Old) : std::nullopt);
  for (Pattern& pattern : compares ? ledger.patterns(Change::New) : std::vector<Pattern>())
    hangs.push_back(std::move(pattern));
  std::erase_if(hangs, [](const Pattern& pattern) {
    return !is_exhaustion(pattern.finding->failure) || basis_of(*pattern.finding) <= Basis::Cure;
  });
  return hangs;
}

}  // namespace

Worker::Worker(const Tool& tool, const CampaignSettings& settings, Triage& triage, TimeShare& hangs,
               Report report)
    : settings_(settings),
      triage_(triage),
      hangs_(hangs),
      report_(std::move(report)),
      tool_(tool, settings.stop) {
  if (settings.baseline != nullptr) baseline_.emplace(*settings.baseline, settings.stop);
}

void Worker::take(const std::vector<Job>& jobs, std::uint64_t first, std::uint64_t end) {
  if (settings_.survey_first) triage_.prepare(builds());
  for (const Job& job : jobs) ++open_[job.item];
  for (std::uint64_t item = first; item < end; ++item) {
    if (!open_.contains(item)) settled_.done.add(item, item + 1);
  }
  std::vector<Job> formulas;
  std::vector<Job> files;
  std::vector<Job> proofs;
  for (const Job& job : jobs) {
    if (job.stored != nullptr) {
      replay(job);
    } else {
      (job.is_proof ? proofs : (job.question.spec ? files : formulas)).push_back(job);
    }
  }
  const Abilities& abilities = tool_.abilities();
  // A hunt's units are larger than a batch, so that many proofs share a compile.
  const std::size_t chunk = abilities.batches_pay
                                ? 2 * abilities.batch
                                : (abilities.joint_claims ? jobs.size() : abilities.group);
  in_chunks(formulas, chunk, &Worker::ask_or_hold_back);
  in_chunks(files, abilities.group, &Worker::ask_files);
  in_chunks(proofs, proofs.size(), &Worker::prove_all);
  drain(false);
}

void Worker::in_chunks(std::span<const Job> jobs, std::size_t size,
                       void (Worker::*step)(std::span<const Job>)) {
  for (; !jobs.empty() && (!has_asked_ || Clock::now() < settings_.last_question);
       has_asked_ = true) {
    const std::size_t count = std::min(size, jobs.size());
    (this->*step)(jobs.first(count));
    jobs = jobs.subspan(count);
    drain(leads_.size() > most_waiting);
  }
}

void Worker::ask_files(std::span<const Job> jobs) { ask(jobs); }

void Worker::prove_all(std::span<const Job> jobs) {
  const std::vector<Proof> proofs = prove(tool_, questions_of(tool_, jobs));
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    if (const auto* outcome = std::get_if<Outcome>(&proofs[i])) settle(jobs[i], {}, {*outcome});
  }
  ask(doubted(jobs, proofs));
  if (!baseline_ || !triage_.time_for_fixes().has_room()) return;
  const auto begun = Clock::now();
  jobs = jobs.first(std::min(jobs.size(), tool_.abilities().batch));
  const std::vector<Job> theirs = doubted(jobs, prove(*baseline_, questions_of(*baseline_, jobs)));
  triage_.time_for_fixes().charge(since(begun));
  look_for_fixes(theirs, tool_.examine(questions_of(tool_, theirs), settings_.wait));
}

void Worker::finish() { drain(true); }

void Worker::drain(bool to_the_end) {
  const bool had_leads = !leads_.empty();
  triage_.drain(builds(), leads_, to_the_end);
  const auto is_counted = [](const Lead& lead) {
    return !lead.is_fix && !is_exhaustion(lead.finding.failure);
  };
  if (std::none_of(leads_.begin(), leads_.end(), is_counted)) census_.hand_to(triage_.ledger());
  if (had_leads && triage_.ledger().new_count() >= settings_.most_findings) throw Stopped();
}

/// In a hunt, the cases that are like a known hang go one formula at a time, while their share
/// lasts.
void Worker::ask_or_hold_back(std::span<const Job> jobs) {
  const Ledger& ledger = triage_.ledger();
  const std::vector<Pattern> hangs = ledger.settings().generator.empty()
                                         ? std::vector<Pattern>()
                                         : known_hangs(ledger, baseline_.has_value());
  if (hangs.empty()) return static_cast<void>(ask(jobs));
  std::vector<Job> ordered(jobs.begin(), jobs.end());
  auto risky = std::stable_partition(ordered.begin(), ordered.end(), [&](const Job& job) {
    return std::none_of(hangs.begin(), hangs.end(), [&](const Pattern& hang) {
      return has_trigger(*hang.finding, job.question);
    });
  });
  ask({ordered.begin(), risky});
  drain(false);
  while (risky != ordered.end()) {
    const auto next = std::find_if(risky, ordered.end(), [&](const Job& job) {
      return job.question.formula != risky->question.formula;
    });
    const std::span<const Job> group(std::exchange(risky, next), next);
    const auto begun = Clock::now();
    if (!hangs_.has_room()) {
      for (const Job& job : group)
        settle(job, {}, {Skipped{"held back, since it is like a known hang"}});
    } else if (ask(group)) {
      drain(false);
      hangs_.charge(since(begun));
    }
  }
}

bool Worker::ask(std::span<const Job> jobs) {
  std::vector<Question> questions = questions_of(tool_, jobs);
  const std::vector<Examined> results = tool_.examine(questions, settings_.wait);
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    if (results[i].failure() == nullptr) {
      settle(jobs[i], results[i],
             {jobs[i].must_fail ? not_seen_on_the_monitor : results[i].outcome});
    } else {
      add_lead(jobs[i], std::move(questions[i]), results[i], false);
    }
  }
  if (baseline_ && (settings_.all_fixes || triage_.time_for_fixes().has_room()))
    look_for_fixes(jobs, results);
  return std::any_of(results.begin(), results.end(), runs_out);
}

void Worker::look_for_fixes(std::span<const Job> jobs, const std::vector<Examined>& results) {
  if (!baseline_) return;
  const auto begun = Clock::now();
  std::vector<const Job*> passed;
  std::vector<Question> questions;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    if (!results[i].passed()) continue;
    passed.push_back(&jobs[i]);
    questions.push_back(as_asked_of(*baseline_, as_asked_of(tool_, jobs[i].question)));
  }
  std::vector<Examined> theirs = baseline_->examine(questions, settings_.wait);
  for (std::size_t i = 0; i < passed.size(); ++i) {
    if (theirs[i].failure() != nullptr)
      add_lead(*passed[i], std::move(questions[i]), std::move(theirs[i]), true);
  }
  settled_.compared += passed.size();
  triage_.time_for_fixes().charge(since(begun));
}

void Worker::replay(const Job& job) {
  const Rechecked now = recheck(builds(), job.stored->finding, Wait::Stuck);
  StoredCase again = *job.stored;
  again.finding.change = now.change;
  if (now.fails) {
    if (again.finding.failure.kind != Kind::Flaky) again.finding.failure = *now.result.failure();
    Resolution resolution = triage_.ledger().list(std::move(again));
    resolution.outcome = now.result.outcome;
    return settle(job, now.result, resolution);
  }
  if (now.result.failure() != nullptr) return add_lead(job, job.question, now.result, false);
  if (now.change) triage_.ledger().list(std::move(again));
  settle(job, now.result, {now.result.outcome, false, {}, {}, now.change});
}

void Worker::add_lead(const Job& job, Question question, Examined result, bool is_fix) {
  Case finding{.question = std::move(question),
               .names = job.names,
               .failure = std::get<Failure>(result.outcome),
               .origin = job.origin};
  sign(builds(), finding, is_fix);
  const auto on_resolved = [this, job, result, is_fix](const Resolution& resolution) {
    if (!is_fix) return settle(job, result, resolution);
    if (resolution.change)
      report_(job, {}, {Agree{}, false, resolution.cause, {}, resolution.change});
  };
  leads_.push_back({std::move(finding), std::move(result), is_fix, on_resolved});
}

void Worker::settle(const Job& job, const Examined& result, const Resolution& resolution) {
  settled_.tally.add(job.question, resolution.outcome);
  if (resolution.known) ++settled_.tally.excused;
  const bool agrees = std::holds_alternative<Agree>(resolution.outcome);
  if (job.is_proof && agrees) ++settled_.tally.proved;
  if (job.is_swept && (agrees || std::holds_alternative<Failure>(resolution.outcome)))
    ++settled_.tally.swept[std::string(job.is_proof ? proof_sweep : name_of(job.question.claim))];
  // Proofs come by the thousand, and the one that a short run ends before would sway every rate.
  if (job.is_rated && (!job.is_proof || !agrees))
    census_.add(job.item / tool_.abilities().group, job.question.formula, resolution);
  if (--open_.at(job.item) == 0) {
    open_.erase(job.item);
    settled_.done.add(job.item, job.item + 1);
  }
  report_(job, result, resolution);
}

Progress Worker::settled() { return std::exchange(settled_, {}); }

Progress Worker::left_over() const {
  Progress rest;
  for (const Lead& lead : leads_) {
    if (lead.is_fix) continue;
    rest.tally.add(lead.finding.question,
                   Inconclusive{"the run ended while a failure was being looked into"});
    rest.unsettled += is_unsettled_failure(lead) ? 1 : 0;
  }
  return rest;
}

}  // namespace mltl
