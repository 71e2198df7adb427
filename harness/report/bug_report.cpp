#include "harness/report/bug_report.hpp"

#include <fmt/format.h>

#include "corpus/store/case_file.hpp"
#include "harness/report/describe.hpp"
#include "harness/report/explain.hpp"
#include "harness/report/markup.hpp"
#include "harness/report/script.hpp"
#include "harness/report/title.hpp"

namespace mltl {
namespace {

std::string markdown_report(Case finding, const Reproduction& reproduction) {
  // The tool saw a user's formula under its own names, unless it got the user's file.
  if (!finding.question.spec) finding.names.clear();
  std::string text = fmt::format("# {}\n\n{}", markdown_line(title_of(finding)),
                                 fenced(describe_for_maintainer(finding)));
  if (const auto reasons = explain(finding); !reasons.empty())
    text += fmt::format("\n## Why the expected verdict holds\n\n{}",
                        fenced(fmt::to_string(fmt::join(reasons, "\n"))));
  text += fmt::format(
      "\n## To reproduce\n\nWith the attached files, this exits 1 while the fault shows:\n\n{}",
      fenced("sh reproduce.sh " + reproduction.usage));
  for (const auto& [name, content] : reproduction.files) {
    if (content.size() <= 1500 && !name.ends_with(".py") && !name.ends_with(".sh") &&
        !name.ends_with(".awk") && !name.starts_with("control/"))
      text += fmt::format("\n`{}`\n\n{}", name, fenced(content));
  }
  return text.append(
      "\nThe expected result follows the semantics in Kosaian, Wang, Sloan and Rozier, "
      "\"Formalizing MLTL Formula Progression in Isabelle/HOL\". The case was found and shrunk by "
      "mltlcross.\n");
}

}  // namespace

std::map<std::string, std::string> bug_report_files(const Case& finding) {
  const Reproduction reproduction = script_for(finding);
  std::map<std::string, std::string> files = reproduction.files;
  files["report.md"] = markdown_report(finding, reproduction);
  files["case.json"] = case_to_json(finding);
  return files;
}

}  // namespace mltl
