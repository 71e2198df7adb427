#include "oracle/signals/signal_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "oracle/base/errors.hpp"
#include "oracle/base/text.hpp"
#include "oracle/signals/cell.hpp"
#include "oracle/signals/signal_json.hpp"
#include "oracle/syntax/table_rows.hpp"
#include "oracle/syntax/trace_file.hpp"
#include "oracle/syntax/trace_json.hpp"

namespace mltl {
namespace {

/// The values of one block, which should stay in the cache until its conditions are computed.
constexpr std::size_t block_values = 1U << 15U;

/// Up to this many digits, a decimal is one exact integer over an exact power of ten, and so
/// dividing them rounds as a full conversion does.
constexpr std::size_t exact_digits = 15;
constexpr std::array<double, exact_digits + 1> powers_of_ten{
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/// Reads a short decimal that fits the type. Returns where it ends, or null. The text must go on to
/// a character that is no digit.
const char* read_plain_value(const char* at, Scalar type, double& value) {
  if (type == Scalar::Bool) {
    value = *at - '0';
    return (*at | 1) == '1' ? at + 1 : nullptr;
  }
  const bool negative = *at == '-';
  const char* const first = negative ? ++at : at;
  std::uint64_t digits = 0;
  const auto take_digits = [&] {
    for (; *at >= '0' && *at <= '9'; ++at) digits = digits * 10 + static_cast<unsigned>(*at - '0');
  };
  take_digits();
  const auto whole = static_cast<std::size_t>(at - first);
  std::size_t decimals = 0;
  if (*at == '.' && type == Scalar::Float) {
    ++at;
    take_digits();
    decimals = static_cast<std::size_t>(at - first) - whole - 1;
  }
  if (whole == 0 || whole + decimals > exact_digits || (type == Scalar::Int && digits > INT32_MAX))
    return nullptr;
  value = static_cast<double>(digits) / powers_of_ten[decimals] * (negative ? -1 : 1);
  return at;
}

TableLayout layout_by_map(std::string_view text, const std::string& source, const SignalMap& map,
                          const Spec& spec) {
  std::vector<const Signal*> wanted;
  std::vector<std::size_t> columns;
  for (const Signal& signal : spec.signals) {
    if (!signal.used) continue;
    const auto found = map.columns.find(signal.name);
    if (found == map.columns.end())
      throw InputError(fmt::format("{0}: gives no column for {1}; add a line {1}:N", map.source,
                                   printable(signal.name)));
    wanted.push_back(&signal);
    columns.push_back(found->second);
  }
  // A lone T or F may be a column's name.
  TableLayout layout =
      find_numbered_layout(text, source, columns, [&](std::size_t i, std::string_view cell) {
        return wanted[i]->type != Scalar::Bool && typed_value(cell, *wanted[i], ';');
      });
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (columns[i] >= layout.width)
      throw InputError(
          fmt::format("{}: puts {} in column {}, counted from 0, but the rows of {} have {} cells",
                      map.source, printable(wanted[i]->name), columns[i], source, layout.width));
  }
  return layout;
}

class SignalReader {
 public:
  SignalReader(const TraceText& trace, const Spec& spec)
      : spec_(spec), rows_(trace.text, trace.source), columns_(spec.signals.size()) {
    std::vector<std::string> wanted;
    for (const Signal& signal : spec.signals) {
      if (signal.used) wanted.push_back(signal.name);
    }
    rows_.start(trace.map ? layout_by_map(rows_.text(), trace.source, *trace.map, spec)
                          : find_layout(rows_.text(), trace.source, wanted));
    capacity_ = std::clamp<std::size_t>(block_values / (wanted.size() + 1), 8, 1024);
    block_ = SignalRows::blank(spec, capacity_);
    readers_.resize(rows_.layout().width);
    plain_.resize(rows_.layout().width);
    for (std::size_t i = 0, next = 0; i < spec.signals.size(); ++i) {
      if (!spec.signals[i].used) continue;
      const std::size_t column = rows_.layout().columns[next++];
      columns_[i] = column;
      readers_[column].push_back(i);
      plain_[column] = {readers_[column].size(), spec.signals[i].type, block_.columns[i].data()};
    }
  }

  SignalColumns read(const std::function<void(const SignalRows&)>& take) {
    std::uint64_t positions = 0;
    for (bool more = true; more;) {
      block_.spans.clear();
      for (block_.count = 0; block_.count < capacity_; ++block_.count) {
        more = rows_.next_row();
        if (!more) break;
        read_row();
        positions += rows_.span();
        if (rows_.is_stamped()) block_.spans.push_back(rows_.span());
      }
      check_trace_size(positions, spec_.conditions.size());
      if (block_.count > 0) take(block_);
    }
    return columns_;
  }

 private:
  /// What the fast path needs to know of a column.
  struct PlainColumn {
    std::size_t readers = 0;
    Scalar type = Scalar::Bool;
    double* values = nullptr;
  };

  void read_row() {
    if (rows_.layout().delimiter == 0) {
      const std::string_view bits = rows_.take_bit_string();
      for (std::size_t column = 0; column < bits.size(); ++column)
        store(column, bits.substr(column, 1));
      return;
    }
    if (read_plain_row()) return;
    for (std::size_t column = 0;; ++column) {
      const std::string_view cell = rows_.take(column);
      if (column < readers_.size()) store(column, cell);
      if (!rows_.take_delimiter(column)) return;
    }
  }

  /// Reads a row of short decimals and unquoted cells that nobody wants, or else takes nothing.
  bool read_plain_row() {
    const char* at = rows_.rest.data();  // The text of a std::string ends in a zero.
    const char delimiter = rows_.layout().delimiter;
    for (const PlainColumn& column : plain_) {
      while (*at == ' ') ++at;
      if (column.readers == 1) {
        at = read_plain_value(at, column.type, column.values[block_.count]);
        if (at == nullptr) return false;
      } else {
        if (column.readers > 1) return false;
        while (*at != delimiter && *at != '"' && *at != '\n' && *at != 0) ++at;
      }
      if (*at == '\r') ++at;
      if (*at++ != (&column == &plain_.back() ? '\n' : delimiter)) return false;
    }
    rows_.rest.remove_prefix(static_cast<std::size_t>(at - rows_.rest.data()));
    return true;
  }

  void store(std::size_t column, std::string_view cell) {
    for (const std::size_t i : readers_[column]) {
      const Signal& signal = spec_.signals[i];
      const auto value = typed_value(cell, signal, rows_.layout().delimiter);
      if (!value) {
        rows_.fail(
            fmt::format("{} in column {} ({}) {}",
                        cell.empty() ? "an empty cell" : fmt::format("\"{}\"", printable(cell, 40)),
                        column + 1, printable(signal.name), misfit_text(signal)),
            cell);
      }
      block_.columns[i][block_.count] = *value;
    }
  }

  const Spec& spec_;
  TableRows rows_;
  SignalColumns columns_;
  /// The signals of each column. A map may give a column several.
  std::vector<std::vector<std::size_t>> readers_;
  std::vector<PlainColumn> plain_;
  std::size_t capacity_ = 0;
  SignalRows block_;
};

}  // namespace

SignalColumns read_signals(const TraceText& trace, const Spec& spec,
                           const std::function<void(const SignalRows&)>& take) {
  if (!is_json_trace(trace.text)) return SignalReader(trace, spec).read(take);
  if (trace.map)
    throw InputError(
        fmt::format("{}: a JSON trace names its signals, so it takes no map", trace.source));
  read_json_signals(trace.text, trace.source, spec, take);
  return {};
}

}  // namespace mltl
