// Progression over a whole trace at once. Progression passes through the Boolean connectives, so
// the progression of a subformula over the states from t on can be put together from those of its
// operands, and each pair of a subformula and a position is built once.

#include <fmt/format.h>

#include <algorithm>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/logic/progression.hpp"
#include "oracle/logic/simplify.hpp"

namespace mltl {
namespace {

class Unrolling {
 public:
  Unrolling(const Formula& formula, const Trace& trace, std::size_t count, bool simplifying)
      : trace_(trace),
        simplifying_(simplifying),
        dag_(flatten(formula)),
        ranges_(needed_positions(dag_, {0, count - 1}, trace.size())),
        table_(dag_.size()) {
    require_well_defined(formula);
    require_future(formula, "progression");
  }

  std::vector<Formula> run() {
    const std::vector<std::uint32_t> last_use = last_uses(dag_);
    for (std::size_t i = 0; i < dag_.size(); ++i) {
      if (ranges_[i].size() > 0)
        table_[i] = is_temporal(dag_[i].formula.op()) ? windows(i) : pointwise(i);
      for (const std::uint32_t operand : {dag_[i].left, dag_[i].right}) {
        if (operand != i && last_use[operand] == i) std::vector<Formula>().swap(table_[operand]);
      }
    }
    return std::move(table_.back());
  }

 private:
  const Formula& at(std::size_t step, std::uint64_t t) const {
    return table_[step][t - ranges_[step].first];
  }

  Formula build(Op op, const Formula& left, const Formula& right = {}, Interval interval = {}) {
    Formula result = simplifying_ ? make_simplified(op, left, right, interval)
                                  : Formula::make(op, left, right, interval);
    if (!is_constant(result.op()) && ++built_ > limit::progression_nodes) {
      throw LimitError(
          fmt::format("the progression grows past the limit of {} nodes; {}use a shorter trace",
                      limit::progression_nodes, simplifying_ ? "" : "simplify it, or "));
    }
    return result;
  }

  std::vector<Formula> pointwise(std::size_t i) {
    const Step& step = dag_[i];
    const Op op = step.formula.op();
    std::vector<Formula> row;
    for (std::uint64_t t = ranges_[i].first; t <= ranges_[i].last; ++t) {
      if (t == trace_.size() || is_constant(op)) {
        row.push_back(step.formula);
      } else if (op == Op::Atom) {
        row.push_back(Formula::constant(trace_.at(step.formula.name(), t)));
      } else {
        row.push_back(build(op, at(step.left, t), at(step.right, t)));
      }
    }
    return row;
  }

  /// G and R are progressed as F and U over negated operands, and negated.
  Formula polarised(const Step& step, const Formula& formula) {
    return is_universal(step.formula.op()) ? build(Op::Not, formula) : formula;
  }

  /// What is left of a window when the trace ends.
  Formula remainder(const Step& step, Interval interval) {
    const Formula& node = step.formula;
    if (arity(node.op()) == 1) return build(Op::Future, polarised(step, node.left()), {}, interval);
    return build(Op::Until, polarised(step, node.left()), polarised(step, node.right()), interval);
  }

  /// Whether the state at `t` leaves a simplified window just as it was.
  bool is_idle(const Step& step, std::uint64_t t) const {
    const bool universal = is_universal(step.formula.op());
    return simplifying_ && at(step.right, t).op() == (universal ? Op::True : Op::False) &&
           (arity(step.formula.op()) == 1 ||
            at(step.left, t).op() == (universal ? Op::False : Op::True));
  }

  /// Whether the state at `t` makes the later states of a simplified window irrelevant.
  bool is_decisive(const Step& step, std::uint64_t t) const {
    const bool universal = is_universal(step.formula.op());
    return simplifying_ && (at(step.right, t).op() == (universal ? Op::False : Op::True) ||
                            (arity(step.formula.op()) == 2 &&
                             at(step.left, t).op() == (universal ? Op::True : Op::False)));
  }

  std::vector<Formula> windows(std::size_t i) {
    const Step& step = dag_[i];
    const auto [a, b] = step.formula.interval();
    const std::uint64_t n = trace_.size();
    // The states that are not idle. Skipping the others keeps the cost apart from the bounds.
    std::vector<std::uint64_t> busy;
    const std::uint64_t end = a == b ? 0 : std::min(n, saturating_add(ranges_[i].last, b));
    for (std::uint64_t t = saturating_add(ranges_[i].first, a); t < end; ++t) {
      if (!is_idle(step, t)) busy.push_back(t);
    }
    std::vector<Formula> row;
    for (std::uint64_t t = ranges_[i].first; t <= ranges_[i].last; ++t) {
      const std::uint64_t left = n - t;
      if (left == 0) {
        row.push_back(step.formula);
        continue;
      }
      Formula result = b < left ? polarised(step, at(step.right, t + b))
                                : remainder(step, {a - std::min(a, left), b - left});
      const auto first = std::lower_bound(busy.begin(), busy.end(), saturating_add(t, a));
      auto last = first;
      while (last != busy.end() && *last - t < b && !is_decisive(step, *last++)) {
      }
      while (last != first) {
        const std::uint64_t state = *--last;
        if (arity(step.formula.op()) == 2)
          result = build(Op::And, polarised(step, at(step.left, state)), result);
        result = build(Op::Or, polarised(step, at(step.right, state)), result);
      }
      row.push_back(polarised(step, result));
    }
    return row;
  }

  const Trace& trace_;
  bool simplifying_;
  Dag dag_;
  std::vector<Range> ranges_;
  std::vector<std::vector<Formula>> table_;
  std::uint64_t built_ = 0;
};

}  // namespace

Formula progress(const Formula& formula, const Trace& trace) {
  return Unrolling(formula, trace, 1, false).run().front();
}

Formula progress_simplified(const Formula& formula, const Trace& trace) {
  return progress_suffixes(formula, trace, 1).front();
}

std::vector<Formula> progress_suffixes(const Formula& formula, const Trace& trace,
                                       std::size_t count) {
  require_future(formula, "progression");
  if (count == 0) return {};
  return Unrolling(simplify(formula), trace, count, true).run();
}

}  // namespace mltl
