#pragma once

// Small scopes in full: what a random generator reaches only by two or three coincidences.

#include <optional>

#include "oracle/logic/formula.hpp"
#include "oracle/logic/trace.hpp"

namespace mltl {

/// One formula of the sweep, over p0, p1 and p2, in future time and without constants.
struct Swept {
  Formula formula{};
  /// For one that stands for a witness at one offset of a long window: the trace with that witness.
  std::optional<Trace> trace{};
};

/// How many there are.
std::uint64_t sweep_size();

/// The formula at a position below `sweep_size()`, in an order that the seed shuffles. The families
/// take turns, so that the small ones, where every optimiser has its rules, are done first.
/// A claim that `takes_traces` gets the witnesses, and any other gets windows of each width.
Swept swept_formula(std::uint64_t seed, std::uint64_t position, bool takes_traces);

}  // namespace mltl
