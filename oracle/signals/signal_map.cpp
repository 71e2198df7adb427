#include "oracle/signals/signal_map.hpp"

#include <fmt/format.h>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"

namespace mltl {
namespace {

/// Returns whether the line could be read.
bool add_entry(SignalMap& map, std::string_view line) {
  const std::size_t colon = line.rfind(':');
  const std::string_view name = trimmed(line.substr(0, colon));
  const auto column =
      colon == std::string_view::npos ? std::nullopt : to_number(trimmed(line.substr(colon + 1)));
  if (name.empty() || !column || *column > limit::atoms) return false;
  const std::size_t dots = name.find("..");
  if (dots == std::string_view::npos) {
    map.columns[std::string(name)] = *column;
    return true;
  }
  const std::size_t open = name.rfind('[', dots);
  if (open == std::string_view::npos || !name.ends_with(']')) return false;
  const auto first = to_number(name.substr(open + 1, dots - open - 1));
  const auto last = to_number(name.substr(dots + 2, name.size() - dots - 3));
  if (!first || !last || *first > *last || *last >= limit::set_members) return false;
  for (std::uint64_t i = *first; i <= *last; ++i)
    map.columns[fmt::format("{}[{}]", name.substr(0, open), i)] = *column + i - *first;
  return true;
}

}  // namespace

SignalMap parse_signal_map(std::string_view text, const std::string& source) {
  SignalMap map{source, {}, std::string(text)};
  std::size_t number = 0;
  for (const std::string_view written :
       split(text.substr(0, text.size() - (text.ends_with('\n') ? 1 : 0)), '\n')) {
    ++number;
    const std::string_view line =
        trimmed(written.substr(0, std::min(written.find('#'), written.find("--"))));
    map.is_plain = map.is_plain && !line.empty() &&
                   written.find_first_of(" \t#-\xc2") == std::string_view::npos;
    if (!line.empty() && !add_entry(map, line)) {
      throw InputError(fmt::format(
          "{}:{}: expected a name and its column, as in armed:0 or volts[0..2]:1, but found \"{}\"",
          source, number, printable(line, 60)));
    }
    if (map.columns.size() > limit::atoms)
      throw LimitError(fmt::format("{}:{}: the map passes the limit of {} signals", source, number,
                                   limit::atoms));
  }
  return map;
}

}  // namespace mltl
