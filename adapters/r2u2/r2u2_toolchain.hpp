#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/adapter.hpp"

namespace mltl {

/// What a specification needs, or what a monitor was built to hold. Past its capacity a monitor
/// corrupts memory with no message, which would be our fault and no finding.
struct R2u2Size {
  std::uint64_t instructions = 0;
  std::uint64_t booleanizer_instructions = 0;
  std::uint64_t temporal_operators = 0;
  std::uint64_t queue_slots = 0;
  std::uint64_t formulas = 0;
  /// These two are limited in 3.1 and 4.0 only.
  std::uint64_t queue_bytes = 0;
  std::uint64_t binary_bytes = 0;

  /// The first need that `capacity` does not cover, in words; else empty.
  std::string excess_over(const R2u2Size& capacity) const;
};

/// Counts the needs in the assembly listing that every version of C2PO prints.
R2u2Size read_listing(std::string_view listing);

/// One installation of R2U2: a built checkout with the C monitor, or r2u2_cli.
struct R2u2Toolchain {
  /// "3.1", "4.0", "4.1", "4.2", or "cli" and the crate's version.
  std::string version;
  std::filesystem::path monitor;
  /// Empty for r2u2_cli, which holds its own compiler.
  std::filesystem::path python;
  std::filesystem::path c2po;
  R2u2Size capacity;
  std::uint64_t atoms = 256;

  /// Throws InputError, saying what is missing.
  static R2u2Toolchain find(const ToolSpec& spec, const Budget& budget);

  bool is_cli() const { return version.starts_with("cli"); }
  /// The compiler's arguments, which turn spec.mltl (and for r2u2_cli map.csv) into spec.bin.
  std::vector<std::string> compile_arguments(const Question& question) const;
  /// The monitor's arguments, which run spec.bin over trace.csv.
  std::vector<std::string> monitor_arguments() const;
};

}  // namespace mltl
