#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <variant>
#include <vector>

#include "adapters/answer.hpp"

namespace mltl {

/// Reads R2U2's `id:t,T` lines, each of which covers the positions since that id's last line.
/// Formula i saw a trace of `lengths[i]` states. If `clocked`, id 0 is a bare atom, whose verdict
/// for a state comes out before anything that depends on that state; formula i then has id i + 1,
/// and what it said after its own trace had ended is left out. What cannot be read is Malformed.
std::variant<NoAnswer, std::vector<Verdicts>> read_verdict_stream(
    std::string_view text, std::span<const std::size_t> lengths, bool clocked);

}  // namespace mltl
