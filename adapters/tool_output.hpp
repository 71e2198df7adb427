#pragma once

// Readers of what the tools write. None of them throws: what cannot be read is Malformed.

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
/// and what it said after its own trace had ended is left out.
std::variant<NoAnswer, std::vector<Verdicts>> read_verdict_stream(
    std::string_view text, std::span<const std::size_t> lengths, bool clocked);

struct WestOutput {
  std::string normal_form;
  Rows rows;
};

/// The result file of C++ WEST, whose rows have a cell for each of `columns` atoms.
std::variant<NoAnswer, WestOutput> read_west_output(std::string_view text, std::size_t columns);
/// The result file of Rust WEST, which names its columns.
std::variant<NoAnswer, WestOutput> read_rust_west_output(std::string_view text);

/// FPROGG's trace, with one column for each of `atoms`, and its verdicts.
Answer read_fprogg_output(std::string_view trace, std::string_view verdicts,
                          const std::vector<std::string>& atoms);

}  // namespace mltl
