#pragma once

#include "oracle/logic/formula.hpp"

namespace mltl {

/// `Formula::make`, with the rules that hold on every trace, the empty one too. `F[a,b] true` and
/// `G[a,b] false` stay, because they test the length of the trace, and so does `F[0,0] φ`.
Formula make_simplified(Op op, const Formula& left, const Formula& right = {},
                        Interval interval = {});

/// Applies `make_simplified` from the leaves up.
Formula simplify(const Formula& formula);

}  // namespace mltl
