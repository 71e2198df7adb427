#pragma once

#include "corpus/formulas/swarm.hpp"
#include "oracle/logic/trace.hpp"

namespace mltl {

/// Stretches of states, one after another, each of which tells the formula from one of its near
/// misses: the same but for one bound, operator or operand. SAT finds them. The first stretch of a
/// future-time formula does so at position 0. Empty if none of the `count` misses differs.
Trace telling_trace(Swarm& swarm, const Formula& formula, std::size_t count);

}  // namespace mltl
