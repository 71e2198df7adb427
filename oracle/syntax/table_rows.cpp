#include "oracle/syntax/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"
#include "oracle/syntax/parser.hpp"

namespace mltl {

TableRows::TableRows(std::string_view text, const std::string& source)
    : text_(text), source_(source) {
  find_stamps();
  rest = text_;
}

void TableRows::find_stamps() {
  for (std::size_t at = text_.find('@'); at != std::string_view::npos;
       at = text_.find('@', at + 1)) {
    const std::size_t start = at == 0 ? 0 : text_.find_last_not_of(" \t\"", at - 1) + 1;
    const std::size_t end = std::min(text_.find_first_not_of("0123456789", at + 1), text_.size());
    if (end == at + 1 || !text_.substr(end).starts_with(' ')) continue;
    const char before = start == 0 ? '\n' : text_[start - 1];
    const bool before_value = text_.substr(end + 1, 1).find_first_of("-0123456789") == 0;
    if ((before == ',' || before == ';') && before_value)
      fail("a stamp must stand at the start of its row", text_.substr(at));
    if (before != '\n') continue;
    if (stamps_.empty()) text_ = unstamped_.assign(text_);
    stamps_.push_back({start, to_number(text_.substr(at + 1, end - at - 1)).value_or(UINT64_MAX)});
    std::fill_n(&unstamped_[at], end - at, ' ');
  }
}

void TableRows::start(TableLayout layout) {
  layout_ = std::move(layout);
  rest = text_.substr(layout_.offset);
}

bool TableRows::skip_other_lines() {
  while (!rest.empty()) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (is_comment(line)) {
      const auto cells = split(line, layout_.delimiter);
      if (cells.size() == layout_.width && std::any_of(cells.begin(), cells.end(), [](auto cell) {
            return cell_value(trimmed(cell)).has_value();
          }))
        fail("this line starts with # but looks like a row; remove the line or the #");
    } else if (!is_blank_row(line) || (layout_.width == 1 && trimmed(line) == R"("")")) {
      return true;
    }
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  return false;
}

void TableRows::count_positions() {
  const auto offset = static_cast<std::size_t>(rest.data() - text_.data());
  while (next_stamp_ < stamps_.size() && stamps_[next_stamp_].offset < offset) ++next_stamp_;
  const bool stamped = next_stamp_ < stamps_.size() && stamps_[next_stamp_].offset == offset;
  const std::uint64_t last = stamped ? stamps_[next_stamp_].position : positions_;
  if (last < positions_)
    fail(fmt::format("the stamp @{} is not after the row before it, which ends at {}", last,
                     positions_ - 1));
  if (last >= limit::trace_states)
    fail(fmt::format("the stamp passes the limit of {} states", limit::trace_states));
  span_ = last + 1 - positions_;
  positions_ = last + 1;
}

std::string_view TableRows::take(std::size_t column) {
  const auto cell = take_cell(rest, layout_.delimiter);
  if (!cell) fail("a quote is never closed");
  if (column >= layout_.width && !cell->empty())
    fail(fmt::format("a long row: it has more cells than the table's {} columns", layout_.width));
  return *cell;
}

bool TableRows::take_delimiter(std::size_t column) {
  const bool last = rest.empty() || rest[0] == '\n';
  if (last && column + 1 < layout_.width)
    fail(fmt::format("a short row: it has {} cells, and the table has {} columns", column + 1,
                     layout_.width));
  if (!rest.empty()) rest.remove_prefix(1);
  return !last;
}

std::string_view TableRows::take_bit_string() {
  const std::size_t length = std::min(rest.find('\n'), rest.size());
  std::string_view line = trimmed(rest.substr(0, length));
  const std::string_view bits = take_cell(line, ',').value_or(line);
  if (bits.size() != layout_.width || bits.find_first_not_of("01") != std::string_view::npos ||
      !is_blank_row(line)) {
    fail(fmt::format("expected a state of {} digits, each 0 or 1, but found \"{}{}\"",
                     layout_.width, printable(bits, 40), printable(line, 20)));
  }
  rest.remove_prefix(std::min(length + 1, rest.size()));
  return bits;
}

void TableRows::fail(std::string_view cause, std::optional<std::string_view> cell) const {
  Place place{source_};
  place.advance({text_.data(), cell.value_or(rest).data()});
  throw InputError(cell ? fmt::format("{}: {}", place.to_string(), cause)
                        : fmt::format("{}:{}: {}", source_, place.line, cause));
}

}  // namespace mltl
