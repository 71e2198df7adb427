#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mltl {

/// What the first lines of a table say about the rest.
struct TableLayout {
  /// Zero for WEST's `010` lines.
  char delimiter = ',';
  /// The cells that each row must have.
  std::size_t width = 0;
  /// The column of each wanted atom.
  std::vector<std::size_t> columns;
  /// Where the first row of data may start.
  std::size_t offset = 0;
};

/// Finds the delimiter and the header, past any title. Throws InputError if a wanted atom has no
/// column or more than one.
TableLayout find_layout(std::string_view text, const std::string& source,
                        const std::vector<std::string>& wanted);

/// For a table whose columns are known by number: finds the delimiter and the first row, past any
/// title or header. `fits(i, cell)` says whether a cell is a value for `columns[i]`. A row such as
/// `010` is one cell if only column 0 is wanted.
TableLayout find_numbered_layout(std::string_view text, const std::string& source,
                                 const std::vector<std::size_t>& columns,
                                 const std::function<bool(std::size_t, std::string_view)>& fits);

/// Takes one cell off the front of `text`, up to the delimiter or the end of the line, which stay.
/// The result has no quotes or spaces round it. A quote that is never closed gives nothing.
std::optional<std::string_view> take_cell(std::string_view& text, char delimiter);

/// 0 and 1, also with a fraction of zeros, and true, false, T and F in any case.
std::optional<bool> cell_value(std::string_view cell);

/// Whether a line starts with `#`, other than as a spreadsheet's error value such as `#N/A` does.
bool is_comment(std::string_view line);

/// Whether a line holds nothing but white space, delimiters and empty quotes.
bool is_blank_row(std::string_view line);

}  // namespace mltl
