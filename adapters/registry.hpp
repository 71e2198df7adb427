#pragma once

#include <span>

#include "adapters/adapter.hpp"

namespace mltl {

struct ToolKind {
  std::string_view name;
  /// The program that a bare kind looks for on PATH.
  std::string_view program;
  /// Finds the tool and learns its version and abilities. Throws InputError, saying what is
  /// missing.
  std::unique_ptr<Adapter> (*open)(const ToolSpec& spec, const Patience& patience);
  Reproduction (*reproduce)(const Exhibit& exhibit);
};

/// The `open` of a kind whose adapter's constructor does that work.
template <class Concrete>
std::unique_ptr<Adapter> open_as(const ToolSpec& spec, const Patience& patience) {
  return std::make_unique<Concrete>(spec, patience);
}

std::span<const ToolKind> tool_kinds();
std::vector<std::string> tool_kind_names();

bool is_tool_kind(std::string_view name);
/// Throws InputError, with a suggestion, for a name that is no kind.
const ToolKind& tool_kind(std::string_view name);

std::unique_ptr<Adapter> open_tool(ToolSpec spec, const Patience& patience = {});

}  // namespace mltl
