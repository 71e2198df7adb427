#pragma once

#include <cstdint>

/// The sizes past which input is refused. docs/limits.md lists them for users.
namespace mltl::limit {

inline constexpr std::uint64_t formula_bytes = 16U << 20U;
inline constexpr std::uint64_t formula_nodes = 4'000'000;
inline constexpr std::uint64_t nesting = 1'000'000;
inline constexpr std::uint64_t bound = 1'000'000'000;
inline constexpr std::uint64_t atoms = 250'000;
/// For .c2po files. The passes over an expression recurse, so its nesting must fit the stack.
inline constexpr std::uint64_t spec_nesting = 1'000;
inline constexpr std::uint64_t spec_tokens = 1'000'000;
inline constexpr std::uint64_t set_members = 10'000;
/// The expressions that unrolling the aggregations and arrays of one file may make.
inline constexpr std::uint64_t spec_steps = 500'000;
inline constexpr std::uint64_t trace_bytes = 2ULL << 30U;
inline constexpr std::uint64_t trace_states = 500'000'000;
inline constexpr std::uint64_t trace_cells = 4'000'000'000;
inline constexpr std::uint64_t line_bytes = 64U << 20U;
inline constexpr std::uint64_t json_nesting = 64;
inline constexpr std::uint64_t printed_nodes = 30'000'000;
inline constexpr std::uint64_t progression_nodes = 6'000'000;
inline constexpr std::uint64_t circuit_nodes = 16'000'000;

}  // namespace mltl::limit
