#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/logic/formula.hpp"

namespace mltl {

/// Orders names by length and then by letter, so that p2 comes before p10.
struct AtomOrder {
  bool operator()(std::string_view a, std::string_view b) const {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  }
};

/// The atoms of a formula, each once, in AtomOrder.
std::vector<std::string> atoms(const Formula& formula);

/// The name `pN`.
std::string numbered_atom(std::size_t number);

/// The N of `pN` or `aN`.
std::optional<std::size_t> atom_number(std::string_view name);

/// Old names to new names. A name that is not in it stays.
using Renaming = std::map<std::string, std::string>;

Formula renamed(const Formula& formula, const Renaming& renaming);
Renaming inverse(const Renaming& renaming);

/// Gives each name a `pN`, which every tool can take. `pN` and `aN` keep their number if all the
/// names are of that form, distinct and below `below`; otherwise the numbers count from 0.
Renaming numbering(const std::vector<std::string>& names, std::size_t below);

/// The same, but each `pN` or `aN` below `below` keeps its number, whatever the other names are.
/// Those take the lowest numbers that are free.
Renaming numbering_as_written(const std::vector<std::string>& names, std::size_t below);

/// One more than the highest atom number, and at least 1: the columns that a tool reads.
std::size_t column_count(const Formula& formula);

}  // namespace mltl
