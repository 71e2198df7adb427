#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "oracle/logic/formula.hpp"

namespace mltl {

struct Specification {
  Formula formula;
  std::string label;
  std::size_t line = 0;
};

struct FormulaFile {
  std::vector<Specification> specifications;
  /// One message, with its place and cause, for each formula that could not be taken.
  std::vector<std::string> refusals;
};

/// Reads formulas that stand one a line, or a .c2po file, which is known by its section names.
/// A formula outside the paper's logic, which has no past time and no numbers, is listed, and the
/// rest are still read; `parse_spec` takes those too. Throws LimitError.
FormulaFile parse_formula_file(std::string text, const std::string& source,
                               std::optional<std::uint64_t> mission_time = {});

FormulaFile read_formula_file(const std::filesystem::path& path,
                              std::optional<std::uint64_t> mission_time = {});

}  // namespace mltl
