#include "adapters/r2u2/r2u2_toolchain.hpp"

#include <fmt/format.h>

#include "adapters/process/locate.hpp"
#include "adapters/process/scratch.hpp"
#include "oracle/base/text_file.hpp"

namespace mltl {
namespace {

/// The value of `#define NAME 256` or `#define NAME (256 * 1024)`.
std::optional<std::uint64_t> defined_value(std::string_view header, std::string_view name) {
  const std::string start = fmt::format("#define R2U2_{} ", name);
  for (std::string_view line : nonblank_lines(header)) {
    if (!line.starts_with(start)) continue;
    line = trimmed(line.substr(start.size(), line.find('/') - start.size()));
    if (line.starts_with('(') && line.ends_with(')')) line = line.substr(1, line.size() - 2);
    std::uint64_t product = 1;
    for (const std::string_view factor : split(line, '*')) {
      const auto number = to_number(trimmed(factor));
      if (!number)
        throw InputError(fmt::format("cannot read the value of R2U2_{} in bounds.h", name));
      product *= *number;
    }
    return product;
  }
  return std::nullopt;
}

/// The first line that a helper prints.
std::string first_line_of(std::vector<std::string> words, const Budget& budget) {
  const Scratch scratch;
  const Ending ending = run(scratch.command(words), budget);
  const auto lines = nonblank_lines(ending.out);
  if (!ending.succeeded() || lines.empty()) {
    const NoAnswer none = no_answer_from(ending);
    throw InputError(fmt::format("{} does not start: {} {}", printable(words[0], 4096), none.detail,
                                 none.message));
  }
  return std::string(lines.front());
}

R2u2Toolchain find_cli(const ToolSpec& spec, const Budget& budget) {
  R2u2Toolchain tool;
  tool.monitor = find_program(spec.target, spec.base);
  constexpr std::string_view name = "r2u2_cli ";
  const Scratch scratch;
  const Ending ending = run(scratch.command({tool.monitor.string(), "--version"}), budget);
  if (!ending.out.starts_with(name)) {
    throw InputError(
        fmt::format("give the top folder of a built R2U2 checkout, or r2u2_cli; with --version "
                    "this program said: {}",
                    no_answer_from(ending).message));
  }
  tool.version = "cli " + printable(trimmed(ending.out.substr(name.size())), 40);
  tool.capacity = {256, 256,        UINT64_MAX, 2048,
                   64,  UINT64_MAX, UINT64_MAX};  // The crate's defaults.
  return tool;
}

}  // namespace

std::string R2u2Size::excess_over(const R2u2Size& capacity) const {
  constexpr std::array<std::pair<std::uint64_t R2u2Size::*, std::string_view>, 7> needs{
      {{&R2u2Size::instructions, "instructions"},
       {&R2u2Size::booleanizer_instructions, "booleanizer instructions"},
       {&R2u2Size::temporal_operators, "temporal operators"},
       {&R2u2Size::queue_slots, "queue slots"},
       {&R2u2Size::formulas, "formulas"},
       {&R2u2Size::queue_bytes, "bytes of queues"},
       {&R2u2Size::binary_bytes, "bytes of specification"}}};
  for (const auto& [member, what] : needs) {
    if (this->*member > capacity.*member)
      return fmt::format("past the monitor's capacity of {} {}", capacity.*member, what);
  }
  return {};
}

R2u2Size read_listing(std::string_view listing) {
  R2u2Size size;
  for (const std::string_view line : nonblank_lines(listing)) {
    if (line.starts_with("TL n")) ++size.instructions;
    if (line.starts_with("BZ b")) ++size.booleanizer_instructions;
    if (line.starts_with("CG TL TEMP")) ++size.temporal_operators;
    if (line.starts_with("F ")) ++size.formulas;
    if (const std::size_t bar = line.find('|');
        line.starts_with("CG TL ") && bar != std::string_view::npos) {
      size.queue_slots = saturating_add(
          size.queue_slots,
          to_number(line.substr(bar + 1, line.size() - bar - 2)).value_or(UINT32_MAX));
    }
  }
  // In 3.1 and 4.0 a slot takes 4 bytes and each queue a control block of 32; this allows twice
  // that.
  size.queue_bytes =
      std::min<std::uint64_t>(size.queue_slots, UINT32_MAX) * 8 + size.instructions * 64;
  return size;
}

R2u2Toolchain R2u2Toolchain::find(const ToolSpec& spec, const Budget& budget) {
  const std::filesystem::path root = std::filesystem::absolute(spec.base / spec.target);
  if (!std::filesystem::is_directory(root)) return find_cli(spec, budget);
  R2u2Toolchain tool;
  tool.c2po = root / "compiler" / "c2po.py";
  if (!std::filesystem::exists(tool.c2po))
    throw InputError(
        fmt::format("{} is no R2U2 checkout: it has no compiler/c2po.py", source_name(root)));
  const bool old_layout = !std::filesystem::exists(root / "monitors" / "c") &&
                          std::filesystem::exists(root / "monitors" / "static");
  const std::filesystem::path folder = root / "monitors" / (old_layout ? "static" : "c");
  if (!std::filesystem::exists(folder / "build" / "r2u2"))
    throw InputError(fmt::format("the C monitor is not built: there is no {}",
                                 source_name(folder / "build" / "r2u2")));
  tool.monitor = find_program((folder / "build" / "r2u2").string());
  // `python3` is often a slow wrapper script, so ask once for the interpreter behind it.
  tool.python = first_line_of(
      {find_program(spec.python, spec.base).string(), "-c", "import sys; print(sys.executable)"},
      budget);

  const std::string header =
      read_text(folder / "src" / "internals" / "bounds.h", limit::line_bytes);
  const auto bound = [&](std::string_view name, std::uint64_t otherwise = UINT64_MAX) {
    return defined_value(header, name).value_or(otherwise);
  };
  tool.capacity = {
      bound("MAX_TL_INSTRUCTIONS", bound("MAX_INSTRUCTIONS", 256)), bound("MAX_BZ_INSTRUCTIONS"),
      bound("MAX_TEMPORAL_OPERATORS"), bound("MAX_QUEUE_SLOTS"),
      // A formula's name takes up to 16 bytes of the room for strings.
      std::min(bound("AUX_MAX_FORMULAS"),
               std::max<std::uint64_t>(1, bound("MAX_AUX_BYTES", bound("MAX_AUX_STRINGS")) / 16)),
      bound("SCQ_BYTES", bound("DUOQ_BYTES")), bound("MAX_INST_LEN")};
  // The CSV reader's line holds 4,000 cells.
  tool.atoms = std::min<std::uint64_t>(
      {bound("MAX_ATOMICS", 256), bound("MAX_SIGNALS", 256) == 0 ? 256 : bound("MAX_SIGNALS", 256),
       4000});

  // The 4.2 release calls itself 4.1.0, so versions are told apart by what they take.
  const std::string script = read_text(tool.c2po, limit::line_bytes);
  if (script.find("\"--spec\"") != std::string::npos) {
    tool.version = "4.2";
  } else if (script.find("--disable-cse") != std::string::npos) {
    tool.version = "3.1";
  } else {
    tool.version = defined_value(header, "MAX_QUEUE_SLOTS") ? "4.1" : "4.0";
  }
  return tool;
}

std::vector<std::string> R2u2Toolchain::compile_arguments(const Question& question) const {
  std::vector<std::string> arguments{"-o", "spec.bin", "spec.mltl"};
  if (version == "4.2") arguments = {"-o", "spec.bin", "--spec", "spec.mltl"};
  if (is_cli()) arguments = {"compile", "spec.mltl", "map.csv", "-o", "."};
  const bool disables = is_cli() || version == "3.1";
  if (question.has_option("no-rewrite"))
    arguments.emplace_back(disables ? "--disable-rewrite" : "--no-rewrite");
  if (question.has_option("no-cse"))
    arguments.emplace_back(disables ? "--disable-cse" : "--no-cse");
  // No queue can fall further behind than the whole formula's delay.
  if (question.has_option("larger-queues"))
    arguments.insert(arguments.end(),
                     {"--scq-constant", std::to_string(question.formula.wpd() + 2)});
  return arguments;
}

std::vector<std::string> R2u2Toolchain::monitor_arguments() const {
  if (is_cli()) return {"run", "spec.bin", "trace.csv"};
  return {"spec.bin", "trace.csv"};
}

}  // namespace mltl
