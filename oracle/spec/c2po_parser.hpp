#pragma once

#include <string_view>

#include "oracle/spec/expr.hpp"

namespace mltl {

struct ParsedC2po {
  SpecSyntax syntax;
  /// One message, with its place and cause, for each statement that could not be read.
  std::vector<std::string> errors;
};

/// Reads C2PO's language, and goes on past a statement that it cannot read. Throws LimitError.
ParsedC2po parse_c2po(std::string_view text, const std::string& source,
                      std::optional<std::uint64_t> mission_time);

/// Whether the first word that is no comment opens a section, and is no atom of that name.
bool looks_like_c2po(std::string_view text);

/// `source:line:column: cause`
std::string placed(const std::string& source, Spot at, std::string_view cause);

}  // namespace mltl
