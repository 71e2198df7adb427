#include "adapters/tool_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "oracle/text.hpp"

namespace mltl {
namespace {

struct VerdictLine {
  std::size_t id = 0;
  std::size_t time = 0;
  bool value = false;
};

/// Takes one `id:t,T` line off the front of the text.
std::optional<VerdictLine> take_verdict_line(std::string_view& text) {
  VerdictLine line;
  const char* end = text.data() + text.size();
  const auto id = std::from_chars(text.data(), end, line.id);
  if (id.ec != std::errc() || id.ptr == end || *id.ptr != ':') return std::nullopt;
  const auto time = std::from_chars(id.ptr + 1, end, line.time);
  if (time.ec != std::errc() || end - time.ptr < 3 || time.ptr[0] != ',' ||
      (time.ptr[1] != 'T' && time.ptr[1] != 'F') || time.ptr[2] != '\n')
    return std::nullopt;
  line.value = time.ptr[1] == 'T';
  text.remove_prefix(static_cast<std::size_t>(time.ptr + 3 - text.data()));
  return line;
}

}  // namespace

std::variant<NoAnswer, std::vector<Verdicts>> read_verdict_stream(
    std::string_view text, std::span<const std::size_t> lengths, bool clocked) {
  std::vector<Verdicts> streams;
  for (const std::size_t length : lengths) streams.push_back({Bits(length), Bits(length)});
  std::vector<std::size_t> next(lengths.size());
  std::size_t states_seen = 0;
  while (!text.empty()) {
    const std::string_view rest = text;
    const auto line = take_verdict_line(text);
    const auto quote = [&] { return rest.substr(0, rest.find('\n')); };
    if (!line || line->id >= lengths.size() + (clocked ? 1 : 0))
      return malformed("unreadable verdict line", quote());
    if (clocked && line->id == 0) {
      if (line->time != states_seen++) return malformed("the clock skips a state", quote());
      continue;
    }
    const std::size_t i = line->id - (clocked ? 1 : 0);
    if (lengths[i] == 0 || (clocked && states_seen > lengths[i])) continue;
    if (line->time < next[i]) {
      if (streams[i].values[line->time] != line->value)
        return malformed("takes a verdict back", quote());
      continue;
    }
    const std::size_t end = std::min(line->time, lengths[i] - 1) + 1;
    if (line->value) streams[i].values.fill(next[i], end, true);
    next[i] = end;
  }
  if (clocked && !lengths.empty() &&
      states_seen != *std::max_element(lengths.begin(), lengths.end()))
    return malformed("the clock skips a state");
  for (std::size_t i = 0; i < streams.size(); ++i) streams[i].given.fill(0, next[i], true);
  return streams;
}

std::variant<NoAnswer, WestOutput> read_west_output(std::string_view text, std::size_t columns) {
  const auto lines = nonblank_lines(text);
  if (lines.empty() || !text.ends_with('\n')) return malformed("result file cut short", text);
  WestOutput output{std::string(lines.front()), {{}, {lines.begin() + 1, lines.end()}}};
  for (std::size_t i = 0; i < columns; ++i) output.rows.atoms.push_back(numbered_atom(i));
  return output;
}

std::variant<NoAnswer, WestOutput> read_rust_west_output(std::string_view text) {
  constexpr std::string_view heading = "NNF: ";
  constexpr std::string_view arrow = " -> index ";
  const auto lines = nonblank_lines(text);
  const auto rows = std::find(lines.begin(), lines.end(), "Computations:");
  if (rows == lines.end() || !lines.front().starts_with(heading) || !text.ends_with('\n'))
    return malformed("result file cut short", text);
  WestOutput output{std::string(lines.front().substr(heading.size())),
                    {{}, {rows + 1, lines.end()}}};
  for (auto line = lines.begin() + 1; line != rows; ++line) {
    const std::size_t at = line->find(arrow);
    if (at == std::string_view::npos) continue;
    if (to_number(line->substr(at + arrow.size())) != output.rows.atoms.size())
      return malformed("unreadable variable mapping", *line);
    output.rows.atoms.emplace_back(line->substr(0, at));
  }
  if (output.rows.atoms.empty()) output.rows.atoms.push_back(numbered_atom(0));
  return output;
}

Answer read_fprogg_output(std::string_view trace, std::string_view verdicts,
                          const std::vector<std::string>& atoms) {
  const auto rows = nonblank_lines(trace);
  if (rows.empty()) return malformed("trace cut short", "the trace is empty");
  const auto lines = nonblank_lines(verdicts);
  Generated result{
      Trace(rows.size()), {Bits(lines.size(), true), Bits(lines.size())}, Trace(rows.size())};
  for (std::size_t t = 0; t < rows.size(); ++t) {
    const auto cells = split(rows[t], ',');
    if (cells.size() != atoms.size() || !std::all_of(cells.begin(), cells.end(), [](auto cell) {
          return cell == "0" || cell == "1" || cell == "2";
        })) {
      return malformed("unreadable trace",
                       fmt::format("row {} is \"{}\", not {} cells of 0, 1 or 2", t,
                                   printable(rows[t], 60), atoms.size()));
    }
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i] != "0")
        (cells[i] == "1" ? result.trace : result.unassigned).set(atoms[i], t, true);
    }
  }
  for (std::size_t t = 0; t < lines.size(); ++t) {
    if (lines[t] != fmt::format("{},T", t) && lines[t] != fmt::format("{},F", t))
      return malformed("unreadable verdict line", lines[t]);
    result.verdicts.values.set(t, lines[t].ends_with('T'));
  }
  return result;
}

}  // namespace mltl
