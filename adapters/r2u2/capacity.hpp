#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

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
  std::uint64_t atoms = 0;

  /// The first need that `capacity` does not cover, in words; else empty.
  std::string excess_over(const R2u2Size& capacity) const;
};

/// Counts the needs in the assembly listing that every version of C2PO prints.
R2u2Size read_listing(std::string_view listing);

/// What r2u2_cli, and a C monitor of 4.1 or 4.2, hold unless they are built otherwise.
R2u2Size stock_capacity(bool rust);

/// The value of `#define R2U2_NAME 256` or `#define R2U2_NAME (256 * 1024)` in bounds.h.
std::optional<std::uint64_t> defined_value(std::string_view header, std::string_view name);
/// The capacity that a bounds.h gives. Throws InputError.
R2u2Size read_bounds(std::string_view header);

/// Sets the sizes that mltlcross.json names. Throws InputError for a name that is none.
void set_capacity(R2u2Size& capacity, const std::map<std::string, std::uint64_t>& sizes);

}  // namespace mltl
