// A typed trace, after a map file and a zero byte if there is one.

#include <cstdlib>

#include "oracle/base/errors.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/claims/spec_files.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mltl;
  static const Spec spec = parse_spec(
      "ENUM E: {Off, On}; INPUT p: bool; i: int; x: float; e: E; FTSPEC p || i * i > prev(0, i) || "
      "x < 2.5 || e == On;",
      Language::C2po, "s");
  const std::string_view text(data, size);
  const std::size_t zero = text.find('\0');
  TraceText trace{decode_text(std::string(text.substr(zero + 1)), "fuzz")};
  if (zero != std::string_view::npos) trace.map = parse_signal_map(text.substr(0, zero), "map");
  SignalWriter writer(spec);
  std::uint64_t positions = 0;
  const SignalColumns columns = read_signals(trace, spec, [&](const SignalRows& rows) {
    writer.add(rows);
    for (const std::uint64_t span : rows.spans) positions += span;
  });
  if (positions > 10'000) return 0;  // One stamp can ask for half a billion.
  const Trace lowered = lower_trace(trace, spec).trace;
  if (lowered.size() > 0 && lower_trace({writer.finish()}, spec).trace != lowered) std::abort();
  if (foreign_feature(trace, spec, columns)) return 0;
  const Sheet sheet(trace.text, trace.map ? trace.map->columns : header_columns(trace.text));
  if (lower_trace({sheet.to_csv(spec.column_names())}, spec).trace != lowered) std::abort();
  return 0;
} catch (const mltl::InputError&) {
  return 0;
}
