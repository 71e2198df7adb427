#pragma once

#include <functional>
#include <span>
#include <vector>

#include "harness/judge/judge.hpp"
#include "harness/judge/tool.hpp"
#include "harness/judge/trial.hpp"

namespace mltl {

struct Examined {
  Answer answer{};
  Outcome outcome{};
  /// For a failure: what the process had been asked before.
  History history{};

  bool passed() const { return std::holds_alternative<Agree>(outcome); }
  bool fails_like(const Failure& other) const {
    return failure() != nullptr && failure()->is_like(other);
  }
  const Failure* failure() const { return std::get_if<Failure>(&outcome); }
};

/// Says whether shrinking may go on from a candidate that fails as its case does.
using Admits = std::function<bool(const Question&, const Examined&)>;

/// How long to wait for one call.
enum class Wait : std::uint8_t {
  Learnt,  ///< The limit learnt from the tool's normal speed.
  Full,    ///< The user's time-out.
  Stuck,   ///< Long enough to call it a hang: at least ten times the learnt limit.
};

/// Asks one tool and judges what it says. One a thread.
class Examiner {
 public:
  Examiner(const Tool& tool, Deadline stop)
      : tool_(tool),
        adapter_(tool.adapter->clone()),
        abilities_(tool.info.abilities),
        stop_(stop) {}

  /// In the fastest way. Throws Stopped.
  std::vector<Examined> examine(std::span<const Question> questions, Wait wait) {
    return ask_and_judge(questions, wait, false);
  }
  Examined examine(const Question& question, Wait wait) {
    return std::move(ask_and_judge({&question, 1}, wait, false).front());
  }
  /// With the plain command, in a fresh process.
  Examined examine_alone(const Question& question, Wait wait) {
    return std::move(ask_and_judge({&question, 1}, wait, true).front());
  }

  /// Apart from any other question, but from a compiler that is kept warm, if there is one.
  Examined examine_apart(const Question& question, Wait wait) {
    return has_warm_compiler() ? examine(question, wait) : examine_alone(question, wait);
  }
  bool has_warm_compiler() const { return !abilities_.stays_up && !batches_faithfully(); }

  /// Runs a whole specification. If `alone`, it is compiled with the plain command.
  Trial try_spec(const SpecFiles& files, const std::vector<std::string>& options, Wait wait,
                 bool alone);

  /// As in `Adapter`. All throw Stopped.
  std::optional<Formula> compiled_form(const Question& question) {
    return adapter_->compiled_form(question, {limit(Wait::Full), false, stop_});
  }
  std::vector<Answer> compiled_forms(std::span<const Question> questions) {
    return adapter_->compiled_forms(questions, {limit(Wait::Full), false, stop_});
  }
  std::vector<PassOutput> pass_outputs(const Question& question) {
    return adapter_->pass_outputs(question, {limit(Wait::Full), false, stop_});
  }

  const Tool& tool() const { return tool_; }
  const Abilities& abilities() const { return abilities_; }
  void set_semantics(Semantics semantics) { abilities_.semantics = semantics; }
  bool batches_faithfully() const { return adapter_->batches_faithfully(); }
  Seconds limit(Wait wait) const;
  Deadline stop() const { return stop_; }

 private:
  /// Consecutive questions about the same files share one run of them.
  struct LatestTrial {
    const Question* question = nullptr;
    Trial trial{};
  };

  Examined examine_files(const Question& question, Wait wait, bool alone, LatestTrial& latest);
  std::vector<Examined> ask_and_judge(std::span<const Question> questions, Wait wait, bool alone);

  const Tool& tool_;
  std::unique_ptr<Adapter> adapter_;
  Abilities abilities_;
  Deadline stop_;
};

}  // namespace mltl
