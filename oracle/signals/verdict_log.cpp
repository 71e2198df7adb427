#include "oracle/signals/verdict_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <queue>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"

namespace mltl {
namespace {

constexpr std::uint64_t no_number = UINT64_MAX;

/// Takes a short number and the sign after it off the front of the text, or else gives `no_number`.
/// Most of an audit's time is spent here.
[[gnu::always_inline]] inline std::uint64_t take_number(const char*& at, const char* end,
                                                        char sign) {
  constexpr std::ptrdiff_t most_digits = 18;
  const char* const first = at;
  std::uint64_t number = 0;
  for (; at != end && *at >= '0' && *at <= '9'; ++at)
    number = number * 10 + static_cast<unsigned>(*at - '0');
  return at != first && at - first <= most_digits && at != end && *at++ == sign ? number
                                                                                : no_number;
}

}  // namespace

std::string stream_name(const Spec& spec, const Requirement& requirement) {
  // In a file of formulas C2PO counts from 1.
  if (requirement.label.empty())
    return fmt::format("__f{}__", requirement.id + (spec.language == Language::Mltl ? 1 : 0));
  return requirement.role.empty() ? requirement.label
                                  : fmt::format("__{}_{}__", requirement.label, requirement.role);
}

LogReader::LogReader(const Spec& spec, std::size_t length, std::string source)
    : spec_(spec),
      source_(std::move(source)),
      streams_(spec.formulas.size() + spec.refusals.size()) {
  for (const Requirement& requirement : spec.formulas) {
    Stream& stream = streams_.at(requirement.id);
    stream.horizon = length + std::min(requirement.formula.history(), limit::circuit_nodes) + 1;
    stream.verdicts.status_verdict = requirement.role == "verified";
    ids_.emplace(stream_name(spec, requirement), requirement.id);
  }
}

void LogReader::fail(std::string_view line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: \"{}\" {}", source_, line_, printable(line, 80), cause));
}

void LogReader::cover(Stream& stream, std::uint64_t time, bool value) {
  if (stream.horizon == 0) return;
  Bits& values = stream.verdicts.values;
  const std::size_t last = std::min<std::uint64_t>(time, stream.horizon - 1);
  if (last < stream.covered) {
    if (values[last] != value && !stream.verdicts.retracted_at) stream.verdicts.retracted_at = last;
    return;
  }
  if (last >= values.size()) values.resize(std::min(stream.horizon, 2 * last + 64));
  values.data()[last / 64] |= static_cast<Word>(value) << (63 - last % 64);
  if (last > stream.covered) values.fill(stream.covered, last, value);
  stream.covered = last + 1;
}

void LogReader::add(std::string_view text) {
  const char* const end = text.data() + text.size();
  for (const char* start = text.data(); start != end;) {
    ++line_;
    const char* at = start;
    const std::uint64_t id = take_number(at, end, ':');
    const std::uint64_t time = take_number(at, end, ',');
    if (id < streams_.size() && time != no_number && end - at >= 2 && at[1] == '\n' &&
        (at[0] == 'T' || at[0] == 'F')) {
      cover(streams_[id], time, at[0] == 'T');
      start = at + 2;
      continue;
    }
    at = std::find(start, end, '\n');
    add_other_line(trimmed({start, at}));
    start = at == end ? end : at + 1;
  }
}

/// `Contract NAME verified at 3`
bool LogReader::add_status(std::string_view line) {
  const auto words = split(line, ' ');
  if (words.size() != 5 || words[0] != "Contract" || words[3] != "at") return false;
  const std::string_view role =
      words[2] == "inactive" ? "active" : (words[2] == "invalid" ? "valid" : words[2]);
  const auto id = ids_.find(fmt::format("__{}_{}__", words[1], role));
  const auto time = to_number(words[4]);
  if (id == ids_.end() || !time || words[2] == "active" || words[2] == "valid")
    fail(line, "is no status of a contract of " + spec_.source);
  streams_[id->second].verdicts.statuses.push_back(*time);
  return true;
}

void LogReader::add_other_line(std::string_view line) {
  if (line.empty() || line.starts_with('#') || add_status(line)) return;
  const std::size_t colon = line.rfind(':');
  const std::size_t comma = line.rfind(',');
  const bool shaped = colon < comma && comma != std::string_view::npos;
  const auto time =
      shaped ? to_number(trimmed(line.substr(colon + 1, comma - colon - 1))) : std::nullopt;
  const std::string verdict = lowercase(trimmed(line.substr(comma + 1)));
  if (!time || (verdict != "t" && verdict != "f" && verdict != "true" && verdict != "false"))
    fail(line, "is no verdict; a line is id:position,T or id:position,F");
  std::string_view name = trimmed(line.substr(0, colon));
  // r2u2_cli writes `label (id)`.
  if (const std::size_t open = name.rfind('(');
      open != std::string_view::npos && name.ends_with(')'))
    name = name.substr(open + 1, name.size() - open - 2);
  const auto named = ids_.find(name);
  const std::uint64_t id =
      to_number(name).value_or(named == ids_.end() ? UINT64_MAX : named->second);
  if (id >= streams_.size())
    fail(line, fmt::format("is for no formula of {}, whose ids are 0 to {}", spec_.source,
                           streams_.size() - 1));
  cover(streams_[id], *time, verdict[0] == 't');
}

std::vector<LoggedVerdicts> LogReader::finish() {
  std::vector<LoggedVerdicts> all;
  for (const Requirement& requirement : spec_.formulas) {
    Stream& stream = streams_[requirement.id];
    stream.verdicts.values.resize(stream.covered);
    all.push_back(std::move(stream.verdicts));
  }
  return all;
}

void write_verdict_log(const std::vector<Bits>& verdicts,
                       const std::function<void(std::string_view)>& take) {
  constexpr std::size_t block = 1U << 16U;
  // For each id, the end of its next run.
  using Run = std::pair<std::size_t, std::size_t>;
  std::priority_queue<Run, std::vector<Run>, std::greater<>> runs;
  const auto start_run = [&](std::size_t id, std::size_t first) {
    if (first < verdicts[id].size())
      runs.emplace(verdicts[id].find(!verdicts[id][first], first), id);
  };
  for (std::size_t id = 0; id < verdicts.size(); ++id) start_run(id, 0);
  std::string text;
  while (!runs.empty()) {
    const auto [end, id] = runs.top();
    runs.pop();
    const fmt::format_int name(id);
    const fmt::format_int time(end - 1);
    text.append(name.data(), name.size())
        .append(1, ':')
        .append(time.data(), time.size())
        .append(verdicts[id][end - 1] ? ",T\n" : ",F\n");
    start_run(id, end);
    if (text.size() < block && !runs.empty()) continue;
    take(text);
    text.clear();
  }
}

}  // namespace mltl
