#include "harness/report/bug_report.hpp"

#include <fmt/format.h>

#include "adapters/process/locate.hpp"
#include "adapters/registry.hpp"
#include "corpus/store/case_file.hpp"
#include "harness/report/describe.hpp"
#include "harness/report/explain.hpp"
#include "harness/report/markup.hpp"
#include "harness/report/timeline.hpp"
#include "oracle/logic/normal_forms.hpp"

namespace mltl {
namespace {

constexpr std::string_view script_frame = R"sh(#!/bin/sh
# Shows a fault with the tool alone. Usage: sh reproduce.sh {usage}
# Exit status: 1 if the fault shows, 0 if it does not, 2 if this script cannot tell.
{default_tool}[ $# -gt 0 ] || {{ echo "usage: sh $0 {usage}" >&2; exit 2; }}
tool=$(if [ -d "$1" ]; then echo "$1"; else command -v "$1"; fi) || {{ echo "not found: $1" >&2; exit 2; }}
tool=$(realpath -s "$tool") here=$(realpath "$(dirname "$0")") caller=$PWD limit=${{LIMIT:-10}}
work=$(mktemp -d) || exit 2
trap 'rm -rf "$work"' EXIT
cp -R "$here"/. "$work" && cd "$work" || exit 2

expected={expected}
recorded={recorded}

conclude() {{
  printf 'expected: %s\nobserved: %s\n' "$expected" "${{observed:=null}}" >&3
  plain() {{ printf %s "$1" | tr -d ' ()'; }}
  [ "$(plain "$observed")" != "$(plain "$recorded")" ] || {{ echo "The fault shows." >&3; exit 1; }}
  case $recorded:$observed in
    malformed:*) echo "Compare the output above with report.md." >&3; exit 2 ;;
    *:failure | *:hang) echo "The tool failed, but not as recorded." >&3; exit 2 ;;
  esac
  echo "The fault does not show." >&3; exit 0
}}
ended() {{
  case $1 in 0) return ;; 124) observed=hang ;; 126 | 127) exit 2 ;; *) observed=failure ;; esac
  conclude
}}
run() {{ timeout "$limit" "$@"; ended $?; }}
exec 3>&1

{commands}conclude
)sh";

std::string script_value(const Value& value, std::string_view otherwise) {
  if (const auto* formula = std::get_if<Formula>(&value)) return to_string(*formula);
  const auto* verdict = std::get_if<bool>(&value);
  return verdict != nullptr ? fmt::to_string(*verdict) : std::string(otherwise);
}

/// What `$observed` holds when the fault shows.
std::string recorded_value(const Case& finding, std::string_view kind) {
  switch (finding.failure.kind) {
    case Kind::Hang: return "hang";
    case Kind::Crash: return "failure";
    case Kind::Rejected: return kind == "exec" ? "rejected" : "failure";
    case Kind::Malformed:
    case Kind::Flaky: return "malformed";
    default:
      return finding.failure.detail == detail_text::contradiction
                 ? "two answers"
                 : script_value(finding.failure.observed, "null");
  }
}

/// A case need not name its kind of tool if its tool's name is one.
std::string kind_of(const Case& finding) {
  const std::string& kind = finding.tool_kind.empty() ? finding.tool : finding.tool_kind;
  return is_tool_kind(kind) ? kind : "exec";
}

/// A contradiction takes two calls. The dual's files are in a folder of their own.
void add_dual(Reproduction& first, const ToolKind& kind, Exhibit exhibit) {
  exhibit.question.formula = dual(exhibit.question.formula);
  const Reproduction second = kind.reproduce(exhibit);
  for (const auto& [name, text] : second.files) first.files["dual/" + name] = text;
  first.commands += fmt::format(
      "first=$observed\ncd dual || exit 2\n{}echo \"the formula: $first; its dual: $observed\"\nif "
      "[ \"$first\" = \"$observed\" ]; then observed='one answer'; else observed='two answers'; "
      "fi\n",
      second.commands);
}

std::string markdown_report(const Case& finding, const Reproduction& reproduction) {
  std::string text =
      fmt::format("# Failure of kind `{}` for the claim `{}`\n\n{}", name_of(finding.failure.kind),
                  name_of(finding.question.claim), fenced(describe({finding}, finding.count(), 8)));
  if (const auto reasons = explain(finding); !reasons.empty())
    text += fmt::format("\n## Why the expected verdict holds\n\n{}",
                        fenced(fmt::to_string(fmt::join(reasons, "\n"))));
  text += fmt::format(
      "\n## To reproduce\n\nWith the attached files, this exits 1 while the fault shows:\n\n{}",
      fenced("sh reproduce.sh " + reproduction.usage));
  for (const auto& [name, content] : reproduction.files) {
    if (content.size() <= 1500 && !name.ends_with(".py"))
      text += fmt::format("\n`{}`\n\n{}", name, fenced(content));
  }
  return text.append(
      "\nThe expected result follows the semantics in Kosaian, Wang, Sloan and Rozier, "
      "\"Formalizing MLTL Formula Progression in Isabelle/HOL\". The case was found and shrunk by "
      "mltlcross.\n");
}

}  // namespace

std::map<std::string, std::string> bug_report_files(const Case& finding) {
  const ToolKind& kind = tool_kind(kind_of(finding));
  const Exhibit exhibit{
      finding.question,     finding.tool_version,       finding.failure.position.value_or(0),
      shown_trace(finding), finding.failure.unassigned, finding.flags};
  Reproduction reproduction = kind.reproduce(exhibit);
  const bool contradiction = finding.failure.detail == detail_text::contradiction;
  if (contradiction) add_dual(reproduction, kind, exhibit);
  const std::string& words = reproduction.default_tool;

  std::map<std::string, std::string> files = reproduction.files;
  files["reproduce.sh"] = fmt::format(
      script_frame, fmt::arg("usage", reproduction.usage),
      fmt::arg("default_tool",
               words.empty() ? "" : fmt::format("[ $# -gt 0 ] || set -- {}\n", words)),
      fmt::arg("expected",
               shell_quoted(contradiction ? "one answer"
                                          : script_value(finding.failure.expected, "an answer"))),
      fmt::arg("recorded", shell_quoted(recorded_value(finding, kind.name))),
      fmt::arg("commands", reproduction.commands));
  files["report.md"] = markdown_report(finding, reproduction);
  files["case.json"] = case_to_json(finding);
  return files;
}

}  // namespace mltl
