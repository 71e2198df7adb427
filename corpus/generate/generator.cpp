#include "corpus/generate/generator.hpp"

#include <algorithm>

#include "corpus/generate/shapes.hpp"
#include "corpus/generate/sites.hpp"
#include "corpus/generate/traces.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/logic/normal_forms.hpp"
#include "oracle/logic/progression.hpp"
#include "oracle/sat/rows.hpp"

namespace mltl {
namespace {

/// The steps that a case may cost a tool that follows the clauses directly.
constexpr double affordable_steps = 4e5;

Formula uniform_formula(Dice& dice, const Abilities& abilities, bool constants, int depth) {
  const Op op = dice.pick(operators);
  if (depth == 0 || dice.percent(15) || (abilities.ops & op_bit(op)) == 0) {
    return constants && dice.percent(10) ? Formula::constant(dice.coin())
                                         : Formula::atom(numbered_atom(dice.below(3)));
  }
  Formula left = uniform_formula(dice, abilities, constants, depth - 1);
  Formula right =
      arity(op) == 2 ? uniform_formula(dice, abilities, constants, depth - 1) : Formula();
  const std::uint64_t lower = dice.below(6);
  return Formula::make(op, std::move(left), std::move(right), {lower, dice.between(lower, 5)});
}

class GroupMaker {
 public:
  GroupMaker(const GeneratorSettings& settings, const Abilities& abilities, std::uint64_t index)
      : settings_(settings),
        abilities_(abilities),
        dice_(settings.seed, index),
        index_(index),
        constants_(settings.constants && (abilities.ops & constant_ops) == constant_ops) {}

  std::vector<Question> make() {
    const Claim claim =
        abilities_.joint_claims ? abilities_.claims.front() : dice_.pick(abilities_.claims);
    std::vector<Question> group{question(claim)};
    std::optional<TraceMaker> traces;
    if (takes_trace(claim)) {
      traces.emplace(dice_, group[0].formula);
      cost_ = naive_cost(group[0].formula);
    }
    for (std::size_t slot = 0; slot < abilities_.group; ++slot) {
      if (slot > 0) group.push_back(traces || abilities_.joint_claims ? group[0] : question(claim));
      Question& next = group.back();
      if (abilities_.joint_claims) next.claim = abilities_.claims[slot % abilities_.claims.size()];
      if (!traces) continue;
      if (settings_.uniform) {
        next.trace = uniform_trace(dice_, atoms(next.formula), claim == Claim::Progress ? 3 : 40);
      } else if (slot % 4 == 1) {
        next.trace = traces->one_bit_from(group[slot - 1].trace);
      } else {
        next.trace = traces->make(length(claim, next.formula, slot), claim == Claim::Monitor);
      }
      // An unsimplified progression can grow exponentially with the trace.
      while (claim == Claim::Progress && next.trace.size() > 1 &&
             progress(next.formula, next.trace).size() > 5000)
        next.trace = next.trace.slice(0, next.trace.size() / 2);
    }
    return group;
  }

 private:
  Formula shaped(Swarm& swarm, Claim claim) {
    if (!settings_.parents.empty() && dice_.percent(30)) {
      Formula formula = dice_.pick(settings_.parents);
      for (std::uint64_t changes = dice_.below(4); changes > 0; --changes)
        formula = swarm.mutated(formula);
      return formula;
    }
    if (claim == Claim::Sat && dice_.percent(75)) return near_contradiction(swarm);
    switch (dice_.weighted({14, 28, 7, 1, 14, 20, claim == Claim::Monitor ? 16U : 4U, 6})) {
      case 0: return swarm.tree(dice_.between(1, 2));
      case 1: return swarm.tree(dice_.between(3, 8));
      case 2: return deep_chain(swarm);
      case 3: return many_atoms(swarm, abilities_.limits.atoms);
      case 4: return twins(swarm);
      case 5: return rewrite_bait(swarm);
      case 6: return uneven_delays(swarm);
      default: return requirement(swarm);
    }
  }

  /// Moves one or two of the formula's intervals to an edge.
  Formula stretched(Swarm& swarm, Formula formula) {
    for (std::uint64_t count = dice_.one_of({1, 1, 1, 2}); count > 0; --count) {
      const std::vector<Site> sites = sites_of(formula);
      std::vector<std::size_t> temporal;
      for (std::size_t i = 0; i < sites.size(); ++i) {
        if (is_temporal(sites[i].formula.op())) temporal.push_back(i);
      }
      if (temporal.empty()) break;
      const std::size_t site = dice_.pick(temporal);
      formula = replace_at(sites, site, with_interval(sites[site].formula, swarm.edge_interval()));
    }
    return formula;
  }

  Formula candidate(Claim claim) {
    // A constant can cost a batching tool a whole batch, so there they are rarer.
    Swarm swarm(dice_, abilities_, constants_ && dice_.percent(abilities_.batches_pay ? 4 : 15));
    if (abilities_.slow) return swarm.tree(dice_.between(1, 3));
    // A large bound shows best in a small formula, and costs least there.
    if (dice_.percent(abilities_.batches_pay ? 3 : 12))
      return stretched(swarm, swarm.tree(dice_.between(1, 3)));
    const Formula formula = shaped(swarm, claim);
    return dice_.percent(abilities_.batches_pay ? 4 : 12) ? stretched(swarm, formula) : formula;
  }

  bool affordable(Claim claim, const Formula& formula) const {
    const auto complen = static_cast<double>(formula.complen());
    if (takes_trace(claim) && claim != Claim::Progress &&
        formula.complen() > abilities_.limits.length)
      return false;
    switch (claim) {
      case Claim::Eval: return naive_cost(formula) <= affordable_steps;
      case Claim::Monitor:
        return abilities_.batches_pay ? complen <= 1100
                                      : naive_cost(formula) * (complen + 8) <= 5 * affordable_steps;
      case Claim::Regex: return complen <= 300 && row_estimate(formula) <= 200;
      case Claim::Generate:
        return complen <= 130 && naive_cost(formula) * complen <= affordable_steps;
      default: return complen <= 1100 && naive_cost(formula) <= affordable_steps / 20;
    }
  }

  Question question(Claim claim) {
    Question result{claim};
    for (int attempt = 0;; ++attempt) {
      result.formula = settings_.uniform ? uniform_formula(dice_, abilities_, constants_, 3)
                                         : without_derived(candidate(claim), abilities_.ops);
      result.trace = Trace(takes_trace(claim) ? 1 : 0);
      const bool unwanted_constant = !constants_ && has_constants(result.formula);
      if (settings_.uniform ||
          (!unwanted_constant && !abilities_.refusal(result) && affordable(claim, result.formula)))
        break;
      if (attempt == 30) {
        result.formula = Formula::atom(numbered_atom(0));
        break;
      }
    }
    if (claim == Claim::Generate) result.length = generated_length(result.formula);
    if (settings_.uniform) return result;
    if (settings_.spellings && dice_.percent(30)) {
      const Spellings first = static_cast<Spellings>(dice_.word()) & abilities_.spellings;
      result.spellings = dice_.coin() ? first : first & static_cast<Spellings>(dice_.word());
    }
    add_options(result);
    return result;
  }

  void add_options(Question& question) {
    const std::vector<std::string>& options = abilities_.options;
    if (abilities_.exclusive_options) {
      if (const std::size_t i = dice_.below(options.size() + 1); i < options.size())
        question.options = {options[i]};
      return;
    }
    // A batch is compiled with one set of options, so neighbouring groups draw the same.
    Dice shared(~settings_.seed, index_ * abilities_.group / abilities_.batch);
    if (options.empty() || shared.percent(45)) return;
    for (const std::string& option : options) {
      if (shared.percent(60)) question.options.push_back(option);
    }
  }

  std::size_t generated_length(const Formula& formula) {
    if (settings_.uniform) return 40;
    if (abilities_.slow)
      return std::max<std::uint64_t>(2, formula.largest_bound()) + dice_.below(3);
    return std::min(formula.complen() + (dice_.percent(15) ? dice_.edge(260) : dice_.below(12)),
                    abilities_.limits.length);
  }

  /// A length that ends before, at or inside one of the windows.
  std::uint64_t short_length(const Formula& formula) {
    const Interval reach = dice_.pick(sites_of(formula, 40)).reach;
    return dice_.one_of({0, 1, reach.lower, reach.lower + 1, reach.upper, formula.complen() - 1,
                         dice_.below(formula.complen())});
  }

  std::uint64_t monitor_length(const Formula& formula, std::size_t slot) {
    const std::uint64_t complen = formula.complen();
    // A batch runs as long as its longest trace, so there each slot keeps to one scale.
    constexpr std::array<std::size_t, 8> scale_of_slot{2, 2, 0, 1, 2, 2, 2, 4};
    switch (abilities_.batches_pay ? scale_of_slot.at(slot % 8)
                                   : dice_.weighted({12, 55, 20, 12, 1})) {
      case 0: return short_length(formula);
      case 1:
        return complen + dice_.one_of({0, 1, 2, formula.wpd(), dice_.below(30), dice_.below(30)});
      case 2: return complen + dice_.between(40, 200);
      case 3: return dice_.edge(70000) + dice_.one_of({0, complen, complen + 20});
      default: return complen + dice_.between(1000, abilities_.batches_pay ? 2100 : 5000);
    }
  }

  std::size_t length(Claim claim, const Formula& formula, std::size_t slot) {
    const std::uint64_t complen = formula.complen();
    std::uint64_t length = 0;
    if (claim == Claim::Monitor) {
      length = monitor_length(formula, slot);
      if (!abilities_.batches_pay)
        length = std::min(
            length, std::max(complen + 8, static_cast<std::uint64_t>(affordable_steps / cost_)));
    } else if (claim == Claim::Progress) {
      length = std::min<std::uint64_t>(
          dice_.one_of({1, 1, 2, 3, short_length(formula), short_length(formula), complen}), 130);
    } else if (dice_.percent(abilities_.semantics == Semantics::Complete ? 12 : 40)) {
      length = short_length(formula);
    } else {
      length = dice_.percent(8) ? std::max(complen, dice_.edge(5000))
                                : complen + dice_.one_of({0, 0, 1, 1, 2, 5});
    }
    const std::uint64_t least = abilities_.semantics == Semantics::Paper ? 0 : 1;
    return std::min(std::max(length, least), abilities_.limits.length);
  }

  const GeneratorSettings& settings_;
  const Abilities& abilities_;
  Dice dice_;
  std::uint64_t index_;
  bool constants_;
  double cost_ = 1;
};

}  // namespace

std::vector<Question> generate_group(const GeneratorSettings& settings, const Abilities& abilities,
                                     std::uint64_t index) {
  return GroupMaker(settings, abilities, index).make();
}

std::vector<Question> questions_about(const Formula& formula, const Trace* trace,
                                      const Abilities& abilities, std::uint64_t seed,
                                      std::size_t trace_count) {
  Dice dice(seed, formula.hash());
  TraceMaker traces(dice, formula);
  // Past this many cells a generated trace is cut short, and is judged as far as it goes.
  const std::uint64_t longest =
      std::min<std::uint64_t>(abilities.limits.length, 20'000'000 / (1 + atoms(formula).size()));
  std::vector<Question> questions;
  for (const Claim claim : abilities.claims) {
    Question question{claim, without_derived(formula, abilities.ops)};
    if (claim == Claim::Generate) question.length = std::min(formula.complen() + 1, longest);
    if (takes_trace(claim) && trace != nullptr) question.trace = *trace;
    if (!takes_trace(claim) || trace != nullptr) {
      questions.push_back(std::move(question));
      continue;
    }
    for (std::size_t i = 0; i < trace_count; ++i) {
      const std::uint64_t length =
          claim == Claim::Progress
              ? 1 + i % 4
              : formula.complen() + formula.history() + i * (claim == Claim::Monitor ? 40 : 1);
      question.trace = traces.make(std::min(length, longest), claim == Claim::Monitor);
      questions.push_back(question);
    }
  }
  return questions;
}

}  // namespace mltl
