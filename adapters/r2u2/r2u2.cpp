// R2U2: C2PO compiles a specification, and a monitor runs it over a trace.
//
// A compile costs far more than a run, so many formulas go into one specification. Each reads
// columns of its own, which keeps C2PO from sharing anything between them and lets each have its
// own trace.

#include <fmt/format.h>

#include <algorithm>

#include "adapters/process/locate.hpp"
#include "adapters/r2u2/c2po.hpp"
#include "adapters/r2u2/verdict_stream.hpp"
#include "adapters/registry.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/syntax/trace_file.hpp"

namespace mltl {
namespace {

std::string r2u2_line(const Formula& formula, Spellings spellings) {
  return to_string(formula, {spellings, false, false, 'a'}) + '\n';
}

/// The questions that differ in their trace alone.
struct Lane {
  const Question* first;
  std::size_t columns;
  std::vector<std::size_t> questions;
};

/// Roughly what a formula needs. It only has to make overfilled batches rare.
R2u2Size estimated_size(const Formula& formula) {
  R2u2Size size{formula.size() + 1};
  for (const Step& step : flatten(formula)) {
    size.queue_slots = saturating_add(
        size.queue_slots, arity(step.formula.op()) == 2
                              ? 1 + step.formula.left().wpd() + step.formula.right().wpd()
                              : 1);
  }
  return size;
}

class R2u2Adapter final : public Adapter {
 public:
  R2u2Adapter(const ToolSpec& spec, const Patience& patience)
      : Adapter(spec), toolchain_(R2u2Toolchain::find(spec, generous_budget(patience))) {
    info_.version = toolchain_.version;
    Abilities& abilities = info_.abilities;
    abilities.claims = {Claim::Monitor};
    abilities.ops = all_ops & ~op_bit(Op::Xor);
    abilities.spellings = spellings_named({"precedence", "short-interval", "tight"});
    abilities.limits.atoms = toolchain_.atoms;
    abilities.options = abilities.remedies = {"no-rewrite", "no-cse"};
    if (toolchain_.version.starts_with('4'))
      abilities.remedies.insert(abilities.remedies.begin(), "larger-queues");
    abilities.group = 8;
    abilities.batch = 8 * 32;
    abilities.batches_pay = true;
  }

  std::unique_ptr<Adapter> clone() const override {
    return std::unique_ptr<Adapter>(new R2u2Adapter(*this));
  }
  bool batches_faithfully() const override { return false; }

  std::vector<Answer> ask(std::span<const Question> questions, const Patience& patience) override {
    Job job{questions, std::vector<Answer>(questions.size()), patience, false};
    std::vector<Lane> lanes;
    for (std::size_t i = 0; i < questions.size(); ++i) {
      const Question& question = questions[i];
      const auto lane = std::find_if(lanes.rbegin(), lanes.rend(), [&](const Lane& other) {
        return other.first->formula == question.formula &&
               other.first->options == question.options &&
               other.first->spellings == question.spellings;
      });
      if (lane == lanes.rend()) {
        lanes.push_back({&question, column_count(question.formula), {i}});
      } else {
        lane->questions.push_back(i);
      }
    }
    std::stable_sort(lanes.begin(), lanes.end(),
                     [](const Lane& a, const Lane& b) { return batch_key(a) < batch_key(b); });
    for (std::span<const Lane> rest = lanes; !rest.empty();) {
      const std::size_t count = fitting(rest);
      solve(rest.first(count), job);
      rest = rest.subspan(count);
    }
    return std::move(job.answers);
  }

  Answer ask_alone(const Question& question, const Patience& patience) override {
    Job job{{&question, 1}, std::vector<Answer>(1), patience, true};
    const Lane lane{&question, column_count(question.formula), {0}};
    solve({&lane, 1}, job);
    return std::move(job.answers.front());
  }

 private:
  struct Job {
    std::span<const Question> questions;
    std::vector<Answer> answers;
    const Patience& patience;
    bool plain;
  };

  R2u2Adapter(const R2u2Adapter& other) : Adapter(other), toolchain_(other.toolchain_) {}

  /// A constant often stops the compiler or the monitor, so those formulas are batched apart.
  static std::pair<const std::vector<std::string>&, bool> batch_key(const Lane& lane) {
    return {lane.first->options, has_constants(lane.first->formula)};
  }

  /// How many of the lanes make the next batch.
  std::size_t fitting(std::span<const Lane> lanes) const {
    const std::size_t most = std::min<std::uint64_t>(
        lanes.size(), has_constants(lanes[0].first->formula) ? constant_batch_
                                                             : toolchain_.capacity.formulas - 1);
    std::uint64_t instructions = 2;
    std::uint64_t slots = 2;
    std::size_t columns = 1;
    std::size_t count = 0;
    for (; count < most && batch_key(lanes[count]) == batch_key(lanes[0]); ++count) {
      const R2u2Size size = estimated_size(lanes[count].first->formula);
      instructions = saturating_add(instructions, size.instructions);
      slots = saturating_add(slots, size.queue_slots);
      columns += lanes[count].columns;
      if (static_cast<double>(instructions) >
              fill_ * static_cast<double>(toolchain_.capacity.instructions) ||
          slots > toolchain_.capacity.queue_slots || columns > toolchain_.atoms)
        break;
    }
    return std::max<std::size_t>(count, 1);
  }

  /// Answers the lanes' questions. A batch that fails is halved until the culprit stands alone.
  void solve(std::span<const Lane> lanes, Job& job) {
    const bool whole = run_batch(lanes, job);
    if (has_constants(lanes[0].first->formula))
      constant_batch_ = whole ? std::min<std::size_t>(constant_batch_ + 1, 32)
                              : std::max<std::size_t>(constant_batch_ / 4, 1);
    if (whole || lanes.size() == 1) return;
    solve(lanes.first(lanes.size() / 2), job);
    solve(lanes.subspan(lanes.size() / 2), job);
  }

  /// Returns whether every question got verdicts. A single lane gets its answers either way.
  bool run_batch(std::span<const Lane> lanes, Job& job) {
    const bool clocked = lanes.size() > 1;
    std::string text = clocked ? "a0\n" : "";
    std::size_t columns = clocked ? 1 : 0;
    std::size_t rounds = 0;
    std::vector<Renaming> placements;
    for (const Lane& lane : lanes) {
      Renaming& placement = placements.emplace_back();
      for (const std::string& atom : atoms(lane.first->formula))
        placement[atom] = numbered_atom(columns + atom_number(atom).value_or(0));
      text += r2u2_line(renamed(lane.first->formula, placement), lane.first->spellings);
      columns += lane.columns;
      rounds = std::max(rounds, lane.questions.size());
    }
    const Lane& slowest =
        *std::max_element(lanes.begin(), lanes.end(), [](const Lane& a, const Lane& b) {
          return a.first->formula.wpd() < b.first->formula.wpd();
        });
    if (const auto none = compiler_.compile(text, columns, *slowest.first, job.plain,
                                            generous_budget(job.patience))) {
      const bool too_much_code =
          none->message.ends_with("instructions") || none->message.ends_with("specification");
      if (clocked && too_much_code) fill_ = std::max(0.2, fill_ * 0.9);
      for (const std::size_t i : lanes[0].questions) job.answers[i] = *none;
      return false;
    }
    bool whole = true;
    for (std::size_t round = 0; round < rounds; ++round) {
      const auto none = run_round(lanes, placements, columns, round, job);
      if (!none) continue;
      if (clocked) return false;
      whole = false;
      job.answers[lanes[0].questions[round]] = *none;
      if (none->why != NoAnswer::Why::TimedOut) continue;
      while (++round < rounds)
        job.answers[lanes[0].questions[round]] = NoAnswer{
            NoAnswer::Why::NotRun, {}, "the same formula ran out of time on another trace"};
    }
    return whole;
  }

  /// Runs the monitor once, over the traces that the lanes have for this round, side by side.
  std::optional<NoAnswer> run_round(std::span<const Lane> lanes,
                                    const std::vector<Renaming>& placements, std::size_t columns,
                                    std::size_t round, Job& job) {
    std::vector<std::size_t> lengths;
    for (const Lane& lane : lanes)
      lengths.push_back(
          round < lane.questions.size() ? job.questions[lane.questions[round]].trace.size() : 0);
    Trace joint(*std::max_element(lengths.begin(), lengths.end()));
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      for (const auto& [atom, column] : placements[i]) {
        const Bits* bits =
            lengths[i] == 0 ? nullptr : job.questions[lanes[i].questions[round]].trace.find(atom);
        if (bits != nullptr) joint.column(column) = bits->slice(0, joint.size());
      }
    }
    scratch_.write("trace.csv", trace_to_table(joint, columns, ","));
    std::vector<std::string> words = toolchain_.monitor_arguments();
    words.insert(words.begin(), toolchain_.monitor.string());
    const double weight = 1 + static_cast<double>(joint.size() * (columns + lanes.size())) / 4000;
    Budget allowance = budget(job.patience, weight);
    allowance.output = 4096 + 64 * joint.size() * (lanes.size() + 1);
    allowance.outlast_flood = true;
    const Ending ending = run_timed(scratch_.command(std::move(words)), allowance, weight);
    if (!ending.succeeded()) return no_answer_from(ending);
    if (toolchain_.is_cli() && ending.out.find("Overflow") != std::string::npos)
      return unsupported("past the monitor's capacity of verdicts in one step");
    auto result = read_verdict_stream(ending.out, lengths, lanes.size() > 1);
    if (auto* none = std::get_if<NoAnswer>(&result)) return std::move(*none);
    for (std::size_t i = 0; i < lanes.size(); ++i) {
      if (round < lanes[i].questions.size())
        job.answers[lanes[i].questions[round]] = std::move(std::get<1>(result)[i]);
    }
    return std::nullopt;
  }

  R2u2Toolchain toolchain_;
  Scratch scratch_;
  C2po compiler_{toolchain_, scratch_};
  /// The share of the instruction capacity that a batch aims at; it falls when one overflows.
  double fill_ = 1;
  std::size_t constant_batch_ = 2;
};

Reproduction reproduce_r2u2(const Exhibit& exhibit) {
  R2u2Toolchain toolchain;
  toolchain.version = exhibit.version;
  const Question& question = exhibit.question;
  const std::size_t columns = column_count(question.formula);
  const bool cli = toolchain.is_cli();
  const std::string_view monitor = exhibit.version == "3.1" ? "\"$tool/monitors/static/build/r2u2\""
                                                            : "\"$tool/monitors/c/build/r2u2\"";
  Reproduction result{{{"spec.mltl", r2u2_line(question.formula, question.spellings)},
                       {"trace.csv", trace_to_table(question.trace, columns, ",")}},
                      cli ? "R2U2_CLI_PROGRAM" : "R2U2_CHECKOUT",
                      cli ? "r2u2_cli" : "",
                      fmt::format(R"sh(run {} {} >/dev/null
run {} {} >verdicts.txt
head -n 40 verdicts.txt
# A line covers every position since the line before it.
observed=$(awk -F '[:,]' '$2 >= {} {{ print ($3 == "T" ? "true" : "false"); exit }}' verdicts.txt)
)sh",
                                  cli ? "\"$tool\"" : "python3 \"$tool/compiler/c2po.py\"",
                                  fmt::join(toolchain.compile_arguments(question), " "),
                                  cli ? "\"$tool\"" : monitor,
                                  fmt::join(toolchain.monitor_arguments(), " "), exhibit.position)};
  if (cli) result.files["map.csv"] = signal_header(columns);
  return result;
}

}  // namespace

extern const ToolKind r2u2_kind{"r2u2", "r2u2_cli", open_as<R2u2Adapter>, reproduce_r2u2};

}  // namespace mltl
