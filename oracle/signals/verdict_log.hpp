#pragma once

#include <functional>

#include "oracle/base/bits.hpp"
#include "oracle/spec/spec.hpp"

namespace mltl {

/// What a monitor said of one formula.
struct LoggedVerdicts {
  /// One for each position that its lines cover, which may go past the end of the trace.
  Bits values{};
  /// The first position for which it gave both verdicts.
  std::optional<std::size_t> retracted_at{};
  /// The positions at which a contract's status implies a verdict of this formula, and that
  /// verdict.
  std::vector<std::size_t> statuses{};
  bool status_verdict = false;
};

/// The name that C2PO gives a formula, which a monitor may write in place of its id.
std::string stream_name(const Spec& spec, const Requirement& requirement);

/// Reads R2U2's stream. A line `id:t,T` covers every position since that id's previous line. A
/// label may stand for the id, and a line may give a contract's status.
class LogReader {
 public:
  /// `length` is the trace's.
  LogReader(const Spec& spec, std::size_t length, std::string source);

  /// Takes whole lines. Throws InputError, with the line, for one that cannot be read.
  void add(std::string_view text);
  /// One for each of the specification's formulas, in their order.
  std::vector<LoggedVerdicts> finish();

 private:
  struct Stream {
    LoggedVerdicts verdicts;
    std::size_t covered = 0;
    /// From here on, no state of the trace bears on a verdict, so each position is like the last.
    std::size_t horizon = 0;
  };

  void cover(Stream& stream, std::uint64_t time, bool value);
  void add_other_line(std::string_view line);
  bool add_status(std::string_view line);
  [[noreturn]] void fail(std::string_view line, std::string_view cause) const;

  const Spec& spec_;
  std::string source_;
  /// By id. Those of formulas that could not be read have no horizon.
  std::vector<Stream> streams_;
  std::map<std::string, std::size_t, std::less<>> ids_;
  std::size_t line_ = 0;
};

/// The lines for these verdicts of each id, in the order of time, some at a time. A run of one
/// verdict is one line.
void write_verdict_log(const std::vector<Bits>& verdicts,
                       const std::function<void(std::string_view)>& take);

}  // namespace mltl
