#include "corpus/shrink.hpp"

#include <rapidcheck/Shrinkable.h>
#include <rapidcheck/shrinkable/Create.h>

#include <bit>
#include <unordered_set>

#include "corpus/shrink_steps.hpp"
#include "oracle/dag.hpp"

namespace mltl {
namespace {

/// Walks RapidCheck's shrink trees itself, because findLocalMin has no budget and no batches.
class Shrinker {
 public:
  Shrinker(const Question& question, std::size_t position, const ShrinkSettings& settings,
           const ShrinkTest& test)
      : best_(question), context_{settings, position}, test_(test), left_(settings.budget) {}

  Shrunk run() {
    // Cheap rounds do most of the work. The later ones, on a small case, try many more traces.
    for (const std::size_t fresh : {1, 24}) {
      context_.fresh_traces =
          context_.settings.abilities.batches_pay ? std::min<std::size_t>(4 * fresh, 12) : fresh;
      if (fresh > 1 && best_.trace.size() > 300) context_.fresh_traces = 4;
      for (bool improved = true; improved;) {
        improved = false;
        for (const ShrinkStep step : shrink_steps()) improved = descend(step) || improved;
      }
    }
    return {best_, !spent()};
  }

 private:
  bool spent() const { return left_ == 0 || Clock::now() >= context_.settings.deadline; }

  /// Takes one kind of step for as long as it helps.
  bool descend(ShrinkStep step) {
    auto node = rc::shrinkable::shrinkRecur(
        best_, [this, step](const Question& question) { return step(question, context_); });
    bool improved = false;
    while (auto child = failing_child(node)) {
      node = std::move(*child);
      best_ = node.value();
      improved = true;
    }
    return improved;
  }

  std::optional<rc::Shrinkable<Question>> failing_child(const rc::Shrinkable<Question>& node) {
    const Abilities& abilities = context_.settings.abilities;
    const Complexity bar = complexity(best_);
    auto children = node.shrinks();
    while (!spent()) {
      std::vector<rc::Shrinkable<Question>> nodes;
      std::vector<Question> batch;
      while (batch.size() < std::min(left_, abilities.batches_pay ? abilities.batch / 2 : 1) &&
             !spent()) {
        auto child = children.next();
        if (!child) break;
        Question candidate = child->value();
        if (tried_.contains(candidate.hash()) || complexity(candidate) >= bar ||
            ends_early(candidate) != ends_early(best_) || abilities.refusal(candidate))
          continue;
        tried_.insert(candidate.hash());
        batch.push_back(std::move(candidate));
        nodes.push_back(std::move(*child));
      }
      if (batch.empty()) break;
      left_ -= batch.size();
      if (const auto failure = test_(batch)) {
        // The rest of the batch was not ruled out.
        for (std::size_t i = failure->index + 1; i < batch.size(); ++i)
          tried_.erase(batch[i].hash());
        context_.position = failure->position;
        return nodes[failure->index];
      }
    }
    return std::nullopt;
  }

  Question best_;
  ShrinkContext context_;
  const ShrinkTest& test_;
  std::size_t left_;
  std::unordered_set<std::uint64_t> tried_;
};

}  // namespace

Complexity complexity(const Question& question) {
  using Sums = std::array<std::uint64_t, 3>;
  const Sums sums =
      fold<Sums>(question.formula, [](const Formula& node, const Sums& left, const Sums& right) {
        // An atom is plainer than a constant, so a constant stays only where it matters.
        const auto rank = static_cast<std::uint64_t>(
            node.op() <= Op::Atom ? 2 - static_cast<int>(node.op()) : static_cast<int>(node.op()));
        Sums own{rank, node.interval().lower + node.interval().upper,
                 atom_number(node.name()).value_or(0)};
        for (std::size_t i = 0; i < own.size(); ++i)
          own.at(i) +=
              (arity(node.op()) >= 1 ? left.at(i) : 0) + (arity(node.op()) == 2 ? right.at(i) : 0);
        return own;
      });
  const std::uint64_t extras =
      question.options.size() + static_cast<std::uint64_t>(std::popcount(question.spellings));
  return {question.formula.size(),
          extras,
          sums[0],
          sums[1],
          sums[2],
          question.trace.size() + question.length,
          question.trace.weight()};
}

bool ends_early(const Question& question) {
  return question.claim == Claim::Eval && question.trace.size() < question.formula.complen();
}

Shrunk shrink(const Question& question, std::size_t position, const ShrinkSettings& settings,
              const ShrinkTest& test) {
  return Shrinker(question, position, settings, test).run();
}

}  // namespace mltl
