#include "oracle/syntax/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"
#include "oracle/logic/atoms.hpp"

namespace mltl {
namespace {

using Cells = std::vector<std::string_view>;

/// A line near the top of a table, which may be a title, a header or data.
struct TopLine {
  std::size_t number = 0;
  std::size_t start = 0;
  std::size_t end = 0;
  std::string_view text;
  bool comment = false;
  char delimiter = ',';
  Cells cells;
};

Cells cells_of(std::string_view line, char delimiter) {
  Cells cells;
  // Past this many cells the line is no header, and a row needs no more to be recognised.
  while (cells.size() <= 4 * limit::atoms) {
    const auto cell = take_cell(line, delimiter);
    cells.push_back(cell.value_or(line));
    if (!cell || line.empty()) break;
    line.remove_prefix(1);
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

bool looks_numeric(std::string_view cell) {
  return cell.find_first_not_of("0123456789+-.,eE") == std::string_view::npos && cell != "e" &&
         cell != "E";
}

/// A comma may also be a decimal sign and a space padding, so they count only if nothing else does.
char delimiter_of(std::string_view line) {
  for (const char delimiter : {';', '\t', ',', '|'}) {
    if (line.find(delimiter) != std::string_view::npos && cells_of(line, delimiter).size() > 1)
      return delimiter;
  }
  const Cells words = cells_of(trimmed(line), ' ');
  if (words.size() > 1 && std::all_of(words.begin(), words.end(), [](auto word) {
        return cell_value(word) || atom_number(word) || looks_numeric(word);
      }))
    return ' ';
  const std::string_view content = trimmed(line);
  return content.ends_with(';') ? ';' : ',';
}

bool is_bit_string(std::string_view text) {
  return text.size() > 1 && text.find_first_not_of("01") == std::string_view::npos;
}

bool is_data(const TopLine& line) {
  const auto boolean = [](std::string_view cell) { return cell_value(cell).has_value(); };
  const auto spelt_out = [&](std::string_view cell) {
    return boolean(cell) && (cell.size() > 1 || looks_numeric(cell));
  };
  const Cells& cells = line.cells;
  return !line.comment && (std::any_of(cells.begin(), cells.end(), spelt_out) ||
                           std::all_of(cells.begin(), cells.end(), looks_numeric) ||
                           std::all_of(cells.begin(), cells.end(), boolean));
}

/// The lines up to the fourth that looks like data: a title such as `Flight,1` looks like it too.
std::vector<TopLine> top_lines(std::string_view text) {
  std::vector<TopLine> lines;
  int data_lines = 0;
  for (std::size_t start = 0, number = 1;
       start < text.size() && data_lines < 4 && lines.size() < 1000; ++number) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    TopLine line{
        number, start, std::min(end + 1, text.size()), text.substr(start, end - start), false,
        ',',    {}};
    start = end + 1;
    if (is_blank_row(line.text) || lowercase(line.text.substr(0, 4)) == "sep=") continue;
    line.comment = is_comment(line.text) || trimmed(line.text).starts_with("\"#");
    if (is_comment(line.text)) line.text = line.text.substr(line.text.find('#') + 1);
    line.delimiter = delimiter_of(line.text);
    line.cells = cells_of(line.delimiter == ' ' ? trimmed(line.text) : line.text, line.delimiter);
    if (line.cells.empty()) continue;
    if (line.comment && line.cells[0].starts_with('#'))
      line.cells[0] = trimmed(line.cells[0].substr(1));
    data_lines += is_data(line) ? 1 : 0;
    lines.push_back(std::move(line));
  }
  // Above cells that spaces separate, a line of as many words is a header and not a title.
  const auto data = std::find_if(lines.begin(), lines.end(), is_data);
  for (auto above = lines.begin(); data != lines.end() && data->delimiter == ' ' && above != data;
       ++above) {
    if (Cells words = cells_of(trimmed(above->text), ' '); words.size() == data->cells.size()) {
      above->cells = std::move(words);
      above->delimiter = ' ';
    }
  }
  return lines;
}

bool names_all(const TopLine& line, const std::vector<std::string>& wanted) {
  if (wanted.empty() || line.cells.size() < wanted.size()) return false;
  std::unordered_set<std::string> names;
  for (const std::string_view cell : line.cells) names.insert(lowercase(cell));
  return std::all_of(wanted.begin(), wanted.end(),
                     [&](const std::string& atom) { return names.contains(lowercase(atom)); });
}

TableLayout layout_by_name(const TopLine& header, const std::string& source,
                           const std::vector<std::string>& wanted) {
  TableLayout layout{header.delimiter, header.cells.size(), {}, header.end};
  // Case is ignored, unless it tells two atoms or two columns apart.
  const auto spellings = [](const auto& names) {
    std::unordered_map<std::string, std::unordered_set<std::string_view>> by_folded;
    for (const std::string_view name : names) by_folded[lowercase(name)].insert(name);
    return by_folded;
  };
  auto atom_spellings = spellings(wanted);
  auto column_spellings = spellings(header.cells);
  std::unordered_multimap<std::string_view, std::size_t> places;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const std::string folded = lowercase(header.cells[i]);
    const bool unique = atom_spellings[folded].size() == 1 && column_spellings[folded].size() == 1;
    const std::string_view name = unique ? *atom_spellings[folded].begin() : header.cells[i];
    if (places.count(name) < 2) places.emplace(name, i);
  }
  for (const std::string& atom : wanted) {
    if (places.count(atom) == 0) {
      const std::string_view hint =
          atom_number(atom) ? "; without a header, column N is pN or aN" : "";
      throw InputError(fmt::format("{}:{}: the atom {} has no column in the header \"{}\"{}",
                                   source, header.number, printable(atom),
                                   printable(trimmed(header.text), 120), hint));
    }
    if (places.count(atom) > 1)
      throw InputError(fmt::format("{}:{}: duplicate column {}; remove or rename one", source,
                                   header.number, printable(atom)));
    layout.columns.push_back(places.find(atom)->second);
  }
  return layout;
}

TableLayout layout_by_number(const TopLine& first, const std::string& source,
                             const std::vector<std::string>& wanted) {
  TableLayout layout{first.delimiter, first.cells.size(), {}, first.start};
  if (first.cells.size() == 1 && is_bit_string(first.cells[0]))
    layout = {0, first.cells[0].size(), {}, first.start};
  for (const std::string& atom : wanted) {
    const auto number = atom_number(atom);
    if (!number)
      throw InputError(
          fmt::format("{}:{}: the atom {} has no column: there is no header, so the columns are "
                      "p0, p1, ...; add a header",
                      source, first.number, printable(atom)));
    if (*number >= layout.width)
      throw InputError(fmt::format(
          "{}:{}: the atom {} has no column: this row has {} filled cells, counted from 0", source,
          first.number, atom, layout.width));
    layout.columns.push_back(*number);
  }
  return layout;
}

/// Whether the line above the data could name its columns. If it could, it is never passed over.
bool may_be_header(const TopLine& line, const TopLine& data) {
  const bool one_column = data.cells.size() == 1 && !is_bit_string(data.cells[0]);
  const bool prose = std::any_of(line.cells.begin(), line.cells.end(), [](auto cell) {
    return cell.find(' ') != std::string_view::npos;
  });
  if (line.cells.size() == 1)
    return (one_column && !(prose && line.comment)) ||
           (!line.comment && line.cells[0].find_first_of("01") == 0);
  return !line.comment || !prose || line.cells.size() == data.cells.size();
}

}  // namespace

std::optional<std::string_view> take_cell(std::string_view& text, char delimiter) {
  std::size_t end = 0;
  while (end < text.size() && (text[end] == ' ' || (text[end] == '\t' && delimiter != '\t'))) ++end;
  const std::size_t open = end;
  std::size_t close = 0;
  if (end < text.size() && text[end] == '"') {
    for (close = text.find('"', open + 1);
         close != std::string_view::npos && text.substr(close).starts_with("\"\"");)
      close = text.find('"', close + 2);
    if (close == std::string_view::npos) return std::nullopt;
    end = close;
  }
  while (end < text.size() && text[end] != delimiter && text[end] != '\n') ++end;
  std::string_view cell = trimmed(text.substr(open, end - open));
  text.remove_prefix(end);
  if (cell.size() >= 2 &&
      (close > 0 ? cell.size() == close - open + 1 : cell.front() == '\'' && cell.back() == '\''))
    cell = trimmed(cell.substr(1, cell.size() - 2));
  return cell;
}

std::optional<bool> cell_value(std::string_view cell) {
  if (cell.empty()) return std::nullopt;
  if (cell[0] == '0' || cell[0] == '1') {
    std::string_view rest = cell.substr(1);
    if (rest.ends_with("e+00") || rest.ends_with("E+00"))
      rest.remove_suffix(4);  // NumPy's default.
    const bool whole = rest.empty() || ((rest[0] == '.' || rest[0] == ',') &&
                                        rest.find_first_not_of('0', 1) == std::string_view::npos);
    return whole ? std::optional(cell[0] == '1') : std::nullopt;
  }
  const auto is = [&](std::string_view word) {
    return (cell.size() == 1 || cell.size() == word.size()) &&
           std::equal(cell.begin(), cell.end(), word.begin(),
                      [](char a, char b) { return (a | ' ') == b; });
  };
  if (is("true")) return true;
  return is("false") ? std::optional(false) : std::nullopt;
}

bool is_comment(std::string_view line) {
  constexpr std::array<std::string_view, 7> errors{"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                                   "#NUM!",   "#REF!", "#VALUE!"};
  line = trimmed(line);
  const std::size_t hashes = line.find_first_not_of('#');
  const bool overflowed = hashes > 2 && hashes != std::string_view::npos &&
                          std::string_view(",;\t").find(line[hashes]) != std::string_view::npos;
  return line.starts_with('#') && !overflowed &&
         std::none_of(errors.begin(), errors.end(),
                      [&](std::string_view error) { return line.starts_with(error); });
}

bool is_blank_row(std::string_view line) {
  return trimmed(line).find_first_not_of(" \t,;\"") == std::string_view::npos;
}

TableLayout find_numbered_layout(std::string_view text, const std::string& source,
                                 const std::vector<std::size_t>& columns,
                                 const std::function<bool(std::size_t, std::string_view)>& fits) {
  const std::vector<TopLine> lines = top_lines(text);
  const auto data = std::find_if(lines.begin(), lines.end(), [&](const TopLine& line) {
    for (std::size_t i = 0; i < columns.size() && !line.comment; ++i) {
      if (columns[i] < line.cells.size() && fits(i, line.cells[columns[i]])) return true;
    }
    return is_data(line);
  });
  if (data == lines.end()) throw InputError(fmt::format("{}: has no row of values", source));
  const bool several =
      std::any_of(columns.begin(), columns.end(), [](std::size_t column) { return column > 0; });
  TableLayout layout = several ? layout_by_number(*data, source, {})
                               : TableLayout{data->delimiter, data->cells.size(), {}, data->start};
  layout.columns = columns;
  return layout;
}

TableLayout find_layout(std::string_view text, const std::string& source,
                        const std::vector<std::string>& wanted) {
  const std::vector<TopLine> lines = top_lines(text);
  const auto data = std::find_if(lines.begin(), lines.end(), is_data);
  auto header = std::find_if(lines.begin(), lines.end(),
                             [&](const TopLine& line) { return names_all(line, wanted); });
  // Rows of data above a header are no title: dropping them would shift the trace.
  const auto is_row = [&](const TopLine& line) {
    return is_data(line) && std::all_of(line.cells.begin(), line.cells.end(),
                                        [](auto cell) { return cell_value(cell).has_value(); });
  };
  if (header != lines.end() && std::none_of(lines.begin(), header, is_row)) {
    for (auto later = header; later < data; ++later) {
      if (names_all(*later, wanted) && (!later->comment || header->comment)) header = later;
    }
    TableLayout layout = layout_by_name(*header, source, wanted);
    const auto row = std::find_if(header + 1, lines.end(), is_data);
    if (row != lines.end() && layout.width > 1 && row->cells.size() == 1 &&
        is_bit_string(row->cells[0]))
      layout.delimiter = 0;
    return layout;
  }
  if (lines.empty())
    throw InputError(
        fmt::format("{}: is empty; for a trace of no states, write a header alone or []", source));
  if (data == lines.end()) return layout_by_name(lines.back(), source, wanted);
  for (auto above = data; above != lines.begin();) {
    if (may_be_header(*--above, *data)) return layout_by_name(*above, source, wanted);
  }
  TableLayout layout = layout_by_number(*data, source, wanted);
  for (std::size_t i = 0;
       data + 1 != lines.end() && i < std::min(data->cells.size(), data[1].cells.size()); ++i) {
    if (!cell_value(data->cells[i]) && cell_value(data[1].cells[i]) && !data->cells[i].empty()) {
      throw InputError(
          fmt::format("{}:{}: \"{}\" is no truth value, so this line may be a title or a row; "
                      "remove it, or add a header",
                      source, data->number, printable(data->cells[i], 40)));
    }
  }
  return layout;
}

}  // namespace mltl
