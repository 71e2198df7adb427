#include "adapters/r2u2/reproduction.hpp"

#include <fmt/format.h>

#include "adapters/process/locate.hpp"
#include "adapters/r2u2/compilation.hpp"
#include "oracle/syntax/trace_file.hpp"

namespace mltl {
namespace {

std::string shell_words(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line.append(" ").append(shell_quoted(word));
  return line;
}

}  // namespace

Reproduction reproduce_r2u2(const Exhibit& exhibit) {
  const R2u2Toolchain toolchain{exhibit.version, {}, {}, exhibit.flags, {}};
  const Question& question = exhibit.question;
  const std::size_t columns = column_count(question.formula);
  const Compilation compilation =
      question.spec ? compile_spec(toolchain, question.spec->files, spec_of(question.spec->files),
                                   question.options)
                    : compile_formulas(toolchain, r2u2_line(question.formula, question.spellings),
                                       columns, question.options, lag_of(question.formula));
  const bool cli = toolchain.compiles_with_cli();
  const bool mixed = cli != toolchain.runs_with_cli();
  const std::string own_monitor =
      cli ? "$tool"
          : fmt::format("$tool/monitors/{}/build/r2u2", exhibit.version == "3.1" ? "static" : "c");
  Reproduction result{
      compilation.files,
      fmt::format("{} {}", cli ? "R2U2_CLI_PROGRAM" : "R2U2_CHECKOUT",
                  mixed ? "MONITOR" : "[MONITOR]"),
      cli ? "r2u2_cli" : "",
      fmt::format(R"sh(monitor={}
[ $# -lt {} ] || monitor=$(cd "$caller" && realpath -e "$2") || exit 2
run {}{} >/dev/null
run "$monitor"{} >verdicts.txt
head -n 40 verdicts.txt
# A line covers every position since the line before it with the same id.
observed=$(awk -F '[:,]' '$1 == "{}" && $2 >= {} {{ print ($3 == "T" ? "true" : "false"); exit }}' verdicts.txt)
)sh",
                  own_monitor, mixed ? 1 : 2,
                  cli ? "\"$tool\"" : "python3 \"$tool/compiler/c2po.py\"",
                  shell_words(compilation.arguments), shell_words(toolchain.monitor_arguments()),
                  question.spec ? question.spec->id : 0, exhibit.position)};
  result.files["trace.csv"] =
      question.spec ? question.spec->files.trace : trace_to_table(question.trace, columns, ",");
  return result;
}

}  // namespace mltl
