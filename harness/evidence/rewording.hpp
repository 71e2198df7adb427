#pragma once

#include <span>

#include "oracle/claims/spec_files.hpp"

namespace mltl {

/// Another way to write a specification or its trace, with the same ids and the same right
/// verdicts.
struct Rewording {
  std::string_view name;
  /// Completes "it is avoided by".
  std::string_view words;
  /// Nothing if the files have nothing to which it applies.
  std::optional<SpecFiles> (*apply)(const SpecFiles& files);
  /// For one that respells cells: changes one, and returns whether it did.
  bool (*respell)(Scalar type, std::string& cell) = nullptr;
  /// Whether it is tried on a formula that has no file too.
  bool takes_formulas = false;
};

/// Those that point at a cause most directly come first.
std::span<const Rewording> rewordings();

}  // namespace mltl
