#pragma once

#include <vector>

#include "oracle/logic/formula.hpp"
#include "oracle/logic/trace.hpp"

namespace mltl {

/// The paper's formula_progression_len1, over the state at `position`, with no simplification.
/// `^`, `->` and `<->`, which the paper does not have, pass through as `&` and `|` do.
Formula progress_state(const Formula& formula, const Trace& trace, std::size_t position);

/// The paper's formula_progression, state by state. This is the reference; it rebuilds the whole
/// formula at each state, so `progress` is the one to call.
Formula progress_stepwise(const Formula& formula, const Trace& trace);

/// The same syntax as `progress_stepwise`, in time proportional to the shared result.
/// Throws LimitError past limit::progression_nodes.
Formula progress(const Formula& formula, const Trace& trace);

/// A formula that is equivalent to `progress` on every trace, the empty one too, with constants
/// folded as it is built.
Formula progress_simplified(const Formula& formula, const Trace& trace);

/// `progress_simplified` over each of the first `count` suffixes of the trace.
std::vector<Formula> progress_suffixes(const Formula& formula, const Trace& trace,
                                       std::size_t count);

}  // namespace mltl
