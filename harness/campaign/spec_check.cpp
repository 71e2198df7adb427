#include "harness/campaign/spec_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "adapters/process/interrupt.hpp"
#include "corpus/specs/signal_traces.hpp"
#include "harness/campaign/exercise.hpp"
#include "harness/triage/spec_triage.hpp"
#include "oracle/base/hash.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/spec/parts.hpp"

namespace mltl {
namespace {

/// Shrinking one finding may take the first of these, and all of a check's findings the second.
constexpr Seconds time_for_a_finding{60};
constexpr Seconds time_for_all_findings{300};

/// A search starts on short traces, where a finding is cheap to shrink, and doubles them up to a
/// size at which starting the monitor no longer counts.
constexpr std::size_t first_trace_length = 256;
constexpr std::size_t most_trace_cells = 2'000'000;
/// In a round. Starting the monitor this often costs about what its longest trace does.
constexpr std::size_t most_short_traces = 64;

/// The share of the time that a search leaves for shrinking what it finds last.
constexpr double time_in_reserve = 0.15;

class SpecCheck {
 public:
  SpecCheck(const Tool& tool, const Subject& subject, const SpecCheckSettings& settings,
            Triage& triage, SpecCheckReport& report)
      : subject_(subject),
        spec_(subject.spec),
        settings_(settings),
        triage_(triage),
        report_(report),
        examiner_(tool, settings.stop),
        options_(tool.settings.options.value_or(std::vector<std::string>())),
        syntax_(syntax_of(spec_)),
        exercise_(spec_) {
    for (const Requirement& requirement : spec_.formulas) formulas_[requirement.id] = &requirement;
    if (settings.baseline != nullptr) baseline_.emplace(*settings.baseline, settings.stop);
  }

  void run() {
    const std::set<std::size_t> origins = within_limits();
    if (origins.empty()) return;
    if (spec_.language == Language::Mltl) syntax_ = part_of(syntax_, origins);
    given_ = files_for_tool(subject_, syntax_);
    report_.remarks = given_.remarks;
    if (auto plain =
            examiner_.abilities().takes_stamps ? std::nullopt : without_stamps(given_.files)) {
      given_ = {std::move(*plain)};
      remark("this release reads no stamps, so it gets a row for every position");
    }
    parts_ = first_parts(origins);
    try {
      if (baseline_) triage_.prepare(builds());
      if (subject_.trace) return run_parts();
      search();
    } catch (const Stopped&) {
      if (rounds_ == 0)
        report_.problems.push_back(fmt::format(
            "{}: the run was stopped before all formulas were judged", examiner_.tool().info.name));
    }
    if (states_ == 0) return;
    report_.remarks.push_back(fmt::format("searched {} states in {} traces", states_, traces_));
    for (std::string& line : exercise_.lines()) report_.remarks.push_back(std::move(line));
  }

 private:
  /// Formulas that are compiled together.
  struct Part {
    std::set<std::size_t> origins;
    /// Whether the tool gets the user's own text for it.
    bool whole = false;
    bool compiled = false;
  };
  using Parts = std::vector<Part>;

  /// One build's run of a part.
  struct PartRun {
    const SpecSyntax& syntax;
    const SpecFiles& files;
    const Trial& trial;
    bool whole;
    /// Whether the build is the baseline, and then its options.
    bool is_fix;
    std::vector<std::string> options;
    RemedyTrials remedies;
  };

  Builds builds() { return {examiner_, baseline_ ? &*baseline_ : nullptr}; }

  void tell(std::size_t id, const Resolution& resolution, std::size_t states = 0) {
    report_.tally.add({Claim::Monitor, formulas_.at(id)->formula, Trace(states)},
                      resolution.outcome);
    if (resolution.known) ++report_.tally.excused;
    if (std::holds_alternative<Failure>(resolution.outcome))
      (resolution.change == Change::Old ? old_ : failed_).insert(id);
    settings_.on_formula(id, resolution);
  }

  void remark(const std::string& text) {
    if (std::count(report_.remarks.begin(), report_.remarks.end(), text) == 0)
      report_.remarks.push_back(text);
  }

  std::vector<std::size_t> ids_of(const std::set<std::size_t>& origins) const {
    std::vector<std::size_t> ids;
    for (const Statement& statement : syntax_.statements) {
      for (std::size_t i = 0; i < statement.formula_count() && origins.contains(statement.origin);
           ++i)
        ids.push_back(statement.origin + i);
    }
    return ids;
  }

  /// The origins of the formulas that are within the tool's limits. The others are skipped.
  std::set<std::size_t> within_limits() {
    Abilities abilities = examiner_.abilities();
    abilities.ops |= op_bit(Op::Xor);  // It is written out where the tool has none.
    Renaming numbers;
    for (const Signal& signal : spec_.signals)
      numbers[signal.name] = numbered_atom(spec_.language == Language::Mltl ? signal.column : 0);
    std::set<std::size_t> taken = origins_of(syntax_);
    for (const Requirement& requirement : spec_.formulas) {
      const std::size_t origin = origin_of(requirement);
      const auto why =
          taken.contains(origin)
              ? abilities.refusal({Claim::Monitor, renamed(requirement.formula, numbers), Trace(1)})
              : "the formula, or its contract, is too large for the tool";
      if (!why) continue;
      taken.erase(origin);
      tell(requirement.id, {Skipped{*why}});
    }
    return taken;
  }

  Parts first_parts(const std::set<std::size_t>& origins) {
    std::array<std::set<std::size_t>, 2> by_tense;
    for (const std::size_t origin : origins)
      by_tense.at(has_past(formulas_.at(origin)->formula) ? 1 : 0).insert(origin);
    const bool has_future = std::any_of(origins.begin(), origins.end(), [&](std::size_t origin) {
      return (formulas_.at(origin)->formula.ops() & temporal_ops) != 0;
    });
    if (spec_.language == Language::C2po || by_tense[1].empty() || !has_future)
      return {{origins, origins == origins_of(syntax_)}};
    remark(
        "C2PO takes past or future time in a file of formulas, but not both, so the tool gets them "
        "apart");
    return {{by_tense[0]}, {by_tense[1]}};
  }

  const Sheet& sheet() {
    if (!sheet_) sheet_ = sheet_of(given_.files, spec_of(given_.files));
    return *sheet_;
  }

  /// Takes each part through the user's trace, or through one that is made for it.
  void run_parts() {
    Parts usable;
    for (Parts todo(parts_.rbegin(), parts_.rend()); !todo.empty();) {
      Part part = std::move(todo.back());
      todo.pop_back();
      const std::optional<Parts> instead = subject_.trace ? run_part(part) : search_part(part);
      if (instead) todo.insert(todo.end(), instead->rbegin(), instead->rend());
      if (!instead) usable.push_back(std::move(part));
    }
    if (usable.size() > parts_.size())
      remark(fmt::format(
          "judged in {} parts, each with the definitions and labelled formulas that it uses",
          usable.size()));
    parts_ = std::move(usable);
  }

  /// Judges a part on the current trace. If it cannot be run, returns what to run in its place.
  std::optional<Parts> run_part(Part& part) {
    const SpecSyntax syntax = part.whole ? syntax_ : part_of(syntax_, part.origins);
    SpecFiles files = part.whole ? given_.files : files_of(syntax, sheet());
    Trial trial = examiner_.try_spec(files, options_, Wait::Full,
                                     part.whole && !std::exchange(part.compiled, true));
    if (trial.stopped_on_undefined()) {
      const std::uint64_t length = trial.lowered.undefined_at.value_or(0);
      if (subject_.trace) {
        report_.shortfalls.push_back(
            fmt::format("at position {} an int overflows or is divided by zero, and the monitor "
                        "stops or drops verdicts; only the states before it are judged",
                        length));
        remark(report_.shortfalls.back());
      }
      Sheet before = sheet().slice(0, length + 1);
      before.rows.pop_back();
      if (!before.rows.empty())
        trial = examiner_.try_spec(files = files_of(syntax, before), options_, Wait::Full, false);
    }
    judged_states_ = trial.no_answer ? 0 : trial.lowered.trace.size();
    PartRun run{
        syntax, files, trial, part.whole, false, options_, {examiner_, files, options_, trial}};
    if (trial.no_answer && !trial.stopped_on_undefined()) {
      const bool refused = trial.no_answer->why == NoAnswer::Why::Rejected;
      if (trial.failure(0) == nullptr || (refused && spec_.language == Language::C2po))
        return divided(part, *trial.no_answer, trial.outcome(0));
      return without(part, triage(run, std::nullopt));
    }
    const std::vector<std::size_t> ids = original_ids(syntax);
    const std::vector<std::size_t> own = ids_of(part.origins);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      // A formula that is here for its label's sake has a part of its own, but must not fail here
      // either.
      if (failed_.contains(ids[i]) ||
          (trial.failure(i) == nullptr && !std::binary_search(own.begin(), own.end(), ids[i])))
        continue;
      if (trial.failure(i) != nullptr) {
        if (!is_old_again(run, i, ids[i])) triage(run, ids[i]);
      } else {
        tell(ids[i], {trial.outcome(i)}, trial.lowered.trace.size());
        note_open_verdicts(ids[i], trial.judgements[i]);
      }
    }
    if (baseline_ && (subject_.trace || triage_.time_for_fixes().has_room())) look_for_fixes(run);
    return std::nullopt;
  }

  /// Takes one formula's failure, or the whole run's, through triage. Returns the formulas at
  /// fault.
  std::set<std::size_t> triage(PartRun& run, std::optional<std::size_t> culprit) {
    const auto begun = Clock::now();
    const std::size_t states = run.trial.lowered.trace.size();
    SpecFinding finding =
        triage_spec(builds(), triage_,
                    {spec_,
                     run.files,
                     run.trial,
                     {run.syntax, sheet().slice(0, states), culprit},
                     run.remedies,
                     run.whole ? "the whole file" : "its part of the file",
                     given_.has_users_cells && subject_.trace ? subject_.trace->source : "",
                     run.options,
                     after(std::clamp(time_for_all_findings - shrinking_, time_for_a_finding / 12,
                                      time_for_a_finding)),
                     run.is_fix});
    shrinking_ += since(begun);
    for (const std::size_t id : finding.culprits) {
      if (run.is_fix) settings_.on_formula(id, finding.resolution);
      if (!run.is_fix && !failed_.contains(id)) tell(id, finding.resolution, states);
    }
    return finding.culprits;
  }

  /// A formula with an old fault is searched on, since another trace may show a new one.
  bool is_old_again(const PartRun& run, std::size_t index, std::size_t id) {
    if (!baseline_ || !old_.contains(id)) return false;
    Case again = run.trial.case_of({run.files, index});
    again.question.options = options_;
    return compare(*baseline_, {&again.question, 1}, {&again.failure, 1}, Wait::Full).front() ==
           Standing::Alike;
  }

  void look_for_fixes(const PartRun& ours) {
    if (!baseline_ || !baseline_->abilities().takes_specs) return;
    const auto begun = Clock::now();
    const std::vector<std::string> options = baseline_->tool().settings.options.value_or(options_);
    const Trial trial = baseline_->try_spec(ours.files, options, Wait::Full, false);
    PartRun theirs{ours.syntax,
                   ours.files,
                   trial,
                   ours.whole,
                   true,
                   options,
                   {*baseline_, ours.files, options, trial}};
    const std::vector<std::size_t> ids = original_ids(ours.syntax);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (trial.failure(i) == nullptr || !std::holds_alternative<Agree>(ours.trial.outcome(i)) ||
          !mended_.insert(ids[i]).second)
        continue;
      triage(theirs, trial.no_answer ? std::nullopt : std::optional(ids[i]));
      if (trial.no_answer) mended_.insert(ids.begin(), ids.end());
    }
    triage_.time_for_fixes().charge(since(begun));
  }

  void note_open_verdicts(std::size_t id, const LogJudgement& judgement) {
    if (judgement.open > 0 && subject_.trace)
      remark(fmt::format("{}: {} verdicts rest on values that the language leaves open",
                         spec_.place_of(*formulas_.at(id)), judgement.open));
  }

  /// What is left of a part whose run failed as a whole because of these formulas.
  Parts without(Part part, const std::set<std::size_t>& culprits) {
    const auto dropped = std::erase_if(part.origins, [&](std::size_t origin) {
      const std::vector<std::size_t> needs = original_ids(part_of(syntax_, {origin}));
      if (std::none_of(needs.begin(), needs.end(),
                       [&](std::size_t id) { return culprits.contains(id); }))
        return false;
      for (const std::size_t id : ids_of({origin})) {
        if (!culprits.contains(id))
          tell(id, {Skipped{"it needs a formula on which the tool fails"}});
      }
      return true;
    });
    return dropped == 0 || part.origins.empty() ? Parts() : Parts{{std::move(part.origins)}};
  }

  /// The compiler's message with the user's name for the file. A line of a part means nothing to
  /// them.
  std::string in_users_terms(std::string message, bool whole) const {
    const std::string name = given_.files.name();
    const std::size_t at = message.find(name);
    if (at == std::string::npos) return message;
    const std::size_t end = whole ? at + name.size() : message.find(": ", at);
    return message.replace(at, end - at, spec_.source);
  }

  /// For a part that the tool does not take: too large, too slow to compile, or refused.
  Parts divided(const Part& part, const NoAnswer& none, const Outcome& outcome) {
    const std::string why =
        none.why == NoAnswer::Why::Rejected
            ? "the compiler refuses it: " + in_users_terms(none.message, part.whole)
            : none.message;
    if (part.whole) {
      // A monitor can be built larger, but a .c2po file that C2PO does not compile cannot fly at
      // all.
      const bool hopeless = none.detail == compiler_detail && spec_.language == Language::C2po;
      const std::string text = fmt::format("{} cannot be monitored whole: {}", spec_.source, why);
      (hopeless ? report_.problems : report_.shortfalls).push_back(text);
      remark(text);
    }
    if (part.origins.size() > 1) {
      auto [first, second] = halves_of(spec_, part.origins);
      return {{std::move(first)}, {std::move(second)}};
    }
    // The fault may lie in a column or a definition that the formula does not need.
    if (part.whole && none.why != NoAnswer::Why::NotRun) return {{part.origins}};
    for (const std::size_t id : ids_of(part.origins))
      tell(id, {std::holds_alternative<Inconclusive>(outcome) ? outcome : Skipped{why}});
    return {};
  }

  /// One round of the search. A formula that has failed has its finding, and is searched no
  /// further.
  std::optional<Parts> search_part(Part& part) {
    const std::size_t longest = most_trace_cells / (spec_.signals.size() + spec_.formulas.size());
    const std::size_t length =
        std::min(first_trace_length << std::min<std::size_t>(rounds_, 32), longest);
    Dice dice(settings_.seed, mix(rounds_, *part.origins.begin()));
    // A monitor starts with empty queues, so some faults show only in a trace's first states. Each
    // long trace is therefore followed by short ones, of about as many states together.
    for (std::size_t count = 0, short_states = 0;
         count <= most_short_traces && short_states < length; ++count) {
      std::vector<Formula> aims;
      for (const std::size_t id : ids_of(part.origins)) {
        if (!failed_.contains(id)) aims.push_back(formulas_.at(id)->formula);
      }
      if (aims.empty() || (rounds_ > 0 && Clock::now() >= search_until_)) return Parts();
      const Trace trace = count == 0
                              ? take_trace(make_signal_trace(spec_, aims, length, dice))
                              : take_trace(make_signal_trace(spec_, {dice.pick(aims)}, 0, dice));
      if (std::optional<Parts> instead = run_part(part)) return instead;
      const Trace judged = trace.slice(0, judged_states_);
      for (const Formula& formula : aims) exercise_.add(formula, judged);
      short_states += count == 0 ? 0 : trace.size();
      states_ += judged.size();
      ++traces_;
    }
    return std::nullopt;
  }

  /// Makes it the current trace, as far as the tool's limit goes, and returns its conditions.
  Trace take_trace(MadeTrace made) {
    const std::uint64_t most = examiner_.abilities().limits.length;
    if (made.lowered.trace.size() > most)
      made.text =
          Sheet(made.text, header_columns(made.text)).slice(0, most).to_csv(spec_.column_names());
    given_.files.trace = std::move(made.text);
    sheet_.reset();
    return std::move(made.lowered.trace);
  }

  void search() {
    const bool timed = settings_.stop != no_deadline;
    if (timed)
      search_until_ = after(Seconds(settings_.stop - Clock::now()) * (1 - time_in_reserve));
    for (; !parts_.empty() && (timed || rounds_ < 2 * settings_.traces); ++rounds_) run_parts();
  }

  const Subject& subject_;
  const Spec& spec_;
  const SpecCheckSettings& settings_;
  Triage& triage_;
  SpecCheckReport& report_;
  Examiner examiner_;
  std::optional<Examiner> baseline_;
  std::vector<std::string> options_;
  SpecSyntax syntax_;
  Exercise exercise_;
  std::map<std::size_t, const Requirement*> formulas_;
  /// The whole file and the current trace, and that trace as a sheet once one is needed.
  ToolFiles given_;
  std::optional<Sheet> sheet_;
  Parts parts_;
  /// The formulas that have a finding: one that ends their search, an old one, a fixed one.
  std::set<std::size_t> failed_;
  std::set<std::size_t> old_;
  std::set<std::size_t> mended_;
  Deadline search_until_ = no_deadline;
  std::size_t rounds_ = 0;
  std::size_t traces_ = 0;
  /// In the last run, and in the whole search.
  std::size_t judged_states_ = 0;
  std::uint64_t states_ = 0;
  Seconds shrinking_{0};
};

}  // namespace

void check_spec(const Tool& tool, const Subject& subject, const SpecCheckSettings& settings,
                Triage& triage, SpecCheckReport& report) {
  SpecCheck(tool, subject, settings, triage, report).run();
}

}  // namespace mltl
