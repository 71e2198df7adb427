#include "adapters/r2u2/verdict_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "oracle/base/text.hpp"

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

}  // namespace mltl
