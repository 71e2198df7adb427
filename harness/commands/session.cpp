#include "harness/commands/session.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "adapters/process/interrupt.hpp"
#include "adapters/process/process_table.hpp"
#include "adapters/process/scratch.hpp"
#include "corpus/store/atomic_file.hpp"
#include "harness/report/describe.hpp"
#include "oracle/base/text_file.hpp"

namespace mltl {
namespace {

/// The cores that we may use, which under Slurm or taskset are not all of the machine's.
std::size_t available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0
             ? static_cast<std::size_t>(CPU_COUNT(&cores))
             : 1;
}

Seconds cpu_time(int who) {
  rusage usage{};
  getrusage(static_cast<__rusage_who_t>(who), &usage);
  const auto seconds = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  return Seconds(seconds(usage.ru_utime) + seconds(usage.ru_stime));
}

/// Rewrites the last line of a terminal. Anywhere else it does nothing.
void show_status(std::string_view line) {
  static const bool terminal = isatty(STDERR_FILENO) != 0;
  // Wrapping is off meanwhile, so that a long line does not scroll a narrow window.
  if (terminal) std::fputs(fmt::format("\r\033[K\033[?7l{}\033[?7h", line).c_str(), stderr);
}

std::vector<Record> records_of_findings(const ToolRun& run) {
  std::vector<Record> records{
      {"cases judged", run.tally.judged() > 0 ? Record::Result::Passed : Record::Result::NotJudged,
       run.tally.to_string()}};
  for (const Finding& finding : run.findings) {
    const Record::Result excused =
        finding.change() == Change::Fixed ? Record::Result::Passed : Record::Result::Known;
    records.push_back({labelled_title(finding.stored.finding),
                       finding.is_excused() ? excused : Record::Result::Failed,
                       finding_text(finding), finding.change()});
  }
  return records;
}

void announce(const Finding& finding) {
  const bool known = !finding.change() && finding.is_excused();
  complain(fmt::format("after {:.1f} s, {} finding: {}", finding.found_after.count(),
                       known ? "a known" : "a", headline(finding.stored.finding)));
}

/// The end of a hunt in which nothing new is asked. A baseline tells an old failure at once, while
/// telling one by a mark may take a shrink of a few seconds.
Clock::duration time_to_settle(Clock::duration whole, bool compares) {
  const Clock::duration one_shrink = std::min<Clock::duration>(whole / 3, std::chrono::seconds(4));
  return std::min<Clock::duration>(compares ? whole / 20 : std::max(whole / 10, one_shrink),
                                   std::chrono::seconds(20));
}

/// What a hunt can say of the marks that it met, beyond their findings.
void weigh_marks(ToolRun& run, const std::string& generator) {
  for (const Finding& finding : run.findings) {
    const Case& mark = finding.stored.finding;
    if (!finding.worse.empty()) run.tally.excused -= std::min(run.tally.excused, finding.count);
    if (!finding.better.empty())
      run.remarks.push_back(
          fmt::format("partly fixed: {}: {}", printable(finding.cause, 400), finding.better));
    if (!generator.empty() && !mark.change && mark.status == Status::Known &&
        !is_exhaustion(mark.failure) && !mark.rates.contains(generator))
      run.remarks.push_back(
          fmt::format("{} has no rate for this kind of hunt, so it would excuse a worse build too; "
                      "on a build that you accept, mark it open, hunt, and mark it known",
                      source_name(finding.stored.path)));
  }
}

}  // namespace

void complain(std::string_view text) {
  show_status("");
  std::fputs(fmt::format("mltlcross: {}\n", printable(text, 4000)).c_str(), stderr);
}

Session::Session(RunOptions options)
    : options_(std::move(options)),
      deadline_(options_.time ? after(Seconds(*options_.time)) : no_deadline),
      config_(read_config(options_.config)),
      corpus_(options_.corpus.empty() ? config_.corpus : std::filesystem::path(options_.corpus)),
      corpus_is_named_(!corpus_.empty()) {
  if (!corpus_is_named_) corpus_ = default_corpus;
  if (options_.jobs == 0) options_.jobs = available_cores();
  for (const std::string& path : {options_.json, options_.junit}) {
    if (!path.empty()) require_writable(path);
  }
}

Session::~Session() { end_stray_children(); }

std::vector<StoredCase> Session::earlier_cases() const {
  require_writable_folder(corpus_);
  Corpus corpus = read_corpus(corpus_);
  for (const std::string& problem : corpus.problems) complain("warning: " + problem);
  return std::move(corpus.cases);
}

ToolRun Session::run_tool(const Tool& tool, Plan plan, const std::vector<StoredCase>& stored,
                          Deadline stop) {
  const auto start = Clock::now();
  ToolRun run{tool.info,
              {},
              {},
              std::move(plan.records),
              {},
              -cpu_time(RUSAGE_SELF),
              -cpu_time(RUSAGE_CHILDREN),
              {}};
  run.label = tool.settings.name.empty() ? tool.title() : tool.settings.name;
  std::vector<StoredCase> own;
  std::copy_if(stored.begin(), stored.end(), std::back_inserter(own),
               [&](const StoredCase& old) { return old.finding.tool == tool.info.name; });
  plan.triage.jobs = plan.campaign.jobs = options_.jobs;
  plan.ledger.on_new = announce;
  CampaignSettings settings = plan.campaign;
  if (baseline_) {
    run.baseline = baseline_->info;
    plan.ledger.baseline = baseline_->title();
    settings.baseline = &*baseline_;
  }
  settings.stop = stop;
  // Only a failure that may yet be excused needs time after it is confirmed, to tell whether it is.
  const bool may_excuse =
      baseline_ || std::any_of(own.begin(), own.end(), [](const StoredCase& old) {
        return old.finding.status == Status::Known;
      });
  if (may_excuse && !plan.must_finish && stop != no_deadline)
    settings.last_question = stop - time_to_settle(stop - start, baseline_.has_value());
  Ledger ledger(plan.ledger, plan.causes);
  Triage triage(plan.triage, ledger, std::move(own));
  settings.on_tick = [&](const Progress& progress) {
    show_status(fmt::format("{}  {:.0f} s  {}  findings: {}", tool.info.name, since(start).count(),
                            progress.tally.to_string(), ledger.new_count()));
  };
  auto counts_saved = start;
  settings.on_unit = [&](const Progress& progress) {
    if (plan.checkpoint) plan.checkpoint(progress, ledger);
    if (since(counts_saved) < Seconds(60)) return;
    ledger.save_all();
    counts_saved = Clock::now();
  };
  const bool itemised = !run.records.empty();
  if (itemised) {
    settings.on_job = [&](const Job& job, const Examined& result, const Resolution& resolution) {
      run.records.at(job.item).add(resolution);
      if (plan.campaign.on_job) plan.campaign.on_job(job, result, resolution);
    };
  }
  // Whatever goes wrong from here on, what was found so far is still reported.
  const auto attempt = [&](const auto& step) {
    try {
      step();
    } catch (const std::exception& error) {
      const bool ours = dynamic_cast<const OracleError*>(&error) != nullptr;
      if (!broken_)
        results_.problems.push_back(fmt::format(
            "{}{}", ours ? "a fault in mltlcross itself, not in the tool: " : "", error.what()));
      broken_ = true;
    }
  };
  attempt([&] {
    if (plan.run_itself) return plan.run_itself(triage, settings, run);
    run_campaign(tool, plan.source, settings, triage, plan.progress);
  });
  attempt([&] { ledger.save_all(); });
  run.findings = ledger.finish();
  show_status("");

  run.tally.add(plan.progress.tally);
  run.elapsed = since(start);
  run.own_cpu += cpu_time(RUSAGE_SELF);
  run.tool_cpu += cpu_time(RUSAGE_CHILDREN);
  if (!itemised) run.records = records_of_findings(run);
  if (plan.must_finish && !plan.run_itself &&
      plan.progress.done.gap_from(0).first < plan.source.size)
    results_.problems.push_back(
        fmt::format("{}: the run was stopped before all cases were judged", tool.info.name));
  if (plan.progress.unsettled > 0 && run.to_act_on() == 0)
    results_.problems.push_back(
        fmt::format("{}: the run ended before a confirmed failure could be told from an old fault; "
                    "allow more with --time",
                    tool.info.name));
  if (plan.conclude) plan.conclude(run);
  if (plan.campaign.survey_first) {
    for (std::string& remark : triage.remarks()) run.remarks.push_back(std::move(remark));
  }
  if (plan.progress.compared > 0)
    run.remarks.push_back(fmt::format("to find fixes, {} cases that pass were put to the baseline",
                                      plan.progress.compared));
  weigh_marks(run, plan.ledger.generator);
  return run;
}

Tool Session::prepare(const std::string& written) const {
  ToolSettings settings = config_.tool(written);
  if (!options_.semantics.empty()) settings.semantics = named<Semantics>(options_.semantics);
  if (options_.timeout) settings.timeout = Seconds(*options_.timeout);
  try {
    return prepare_tool(settings, deadline_);
  } catch (const Stopped&) {
    throw InputError(
        fmt::format("the run was stopped while tool {} was starting, so no case was judged",
                    printable(written)));
  }
}

int Session::run(const std::vector<StoredCase>& stored,
                 const std::function<Plan(const Tool&)>& plan_for) {
  catch_interrupts();
  sweep_abandoned_scratch();
  // A misspelt name should not wait for the tools before it to start.
  for (const std::string& written : options_.tools) config_.tool(written);
  if (!options_.baseline.empty()) baseline_ = prepare(options_.baseline);
  std::vector<Tool> tools;
  for (const std::string& written : options_.tools) {
    const Tool& tool = tools.emplace_back(prepare(written));
    const std::vector<Claim>& claims = tool.info.abilities.claims;
    if (baseline_ && std::none_of(claims.begin(), claims.end(), [&](Claim claim) {
          return baseline_->info.abilities.claims_to(claim);
        }))
      throw InputError(
          fmt::format("the baseline {} has none of the claims of {}, so they cannot be compared",
                      printable(options_.baseline), printable(written)));
  }
  for (std::size_t i = 0; i < tools.size() && !broken_; ++i) {
    const Deadline stop =
        deadline_ == no_deadline
            ? no_deadline
            : after(Seconds(deadline_ - Clock::now()) / static_cast<double>(tools.size() - i));
    const ToolRun& run =
        results_.runs.emplace_back(run_tool(tools[i], plan_for(tools[i]), stored, stop));
    std::fputs(summary_text(run).c_str(), stdout);
    std::fflush(stdout);
    if (run.tally.judged() == 0 && run.findings.empty())
      complain(fmt::format("{}: no case was judged", run.tool.name));
  }
  for (const std::string& problem : results_.problems) complain(problem);
  if (!options_.json.empty()) write_atomically(options_.json, results_to_json(results_));
  if (!options_.junit.empty()) write_atomically(options_.junit, results_to_junit(results_));
  return broken_ ? 2 : results_.exit_status();
}

}  // namespace mltl
