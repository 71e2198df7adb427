#include "harness/report/html_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "corpus/store/cause_words.hpp"
#include "harness/report/describe.hpp"
#include "harness/report/explain.hpp"
#include "harness/report/markup.hpp"
#include "harness/report/timing_diagram.hpp"

namespace mltl {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>mltlcross report</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse }
th, td { text-align: left; vertical-align: top; padding: .25rem 1rem .25rem 0 }
thead th { border-bottom: 2px solid #c9d1dc }
.number { text-align: right; font-variant-numeric: tabular-nums }
code, pre, svg { font: 13px ui-monospace, monospace; overflow-wrap: anywhere }
pre { background: #f4f6f9; padding: .6rem; white-space: pre-wrap }
section { border-top: 1px solid #c9d1dc; margin-top: 1.5rem }
td code { white-space: pre-wrap }
section th { white-space: nowrap; font-weight: 500; color: #55627a }
figure, .wide { margin: 1rem 0; overflow-x: auto }
figcaption, .quiet { color: #55627a; font-size: 13px }
.cell, .status { display: inline-block; margin: 2px; padding: 0 .4rem; border-radius: 3px; background: #e3f1e6; font-size: 13px; font-weight: 400 }
.never, .open, .new { background: #fbe0de } .known, .old { background: #fdf0cf }
svg path { fill: none; stroke: currentColor; stroke-width: 2 }
.atom { color: #23406e } .part { color: #7c879b } .expected { color: #1a7f45 } .observed { color: #b3571a }
.high { fill: currentColor; opacity: .14 } .axis { fill: #55627a }
.state { fill: none; stroke: #e6eaf0 } .window { fill: #fff6d6; stroke: #e6eaf0 }
.mark { fill: none; stroke: #d0261c; stroke-width: 2.5 } .end { stroke-dasharray: 4 }
</style></head><body>
<h1>mltlcross report</h1>
)";

struct ToolTotals {
  std::optional<Abilities> abilities;
  Tally tally;
  double seconds = 0;
  std::array<std::size_t, 3> by_status{};
};

std::map<std::string, ToolTotals> totals_of(const Corpus& corpus,
                                            const std::vector<CampaignState>& campaigns) {
  std::map<std::string, ToolTotals> totals;
  for (const CampaignState& state : campaigns) {
    ToolTotals& tool = totals[fmt::format("{} {}", state.tool.name, state.tool.version)];
    tool.abilities = state.tool.abilities;
    tool.tally.add(state.progress.tally);
    tool.seconds += state.seconds;
  }
  for (const StoredCase& stored : corpus.cases)
    ++totals[fmt::format("{} {}", stored.finding.tool, stored.finding.tool_version)].by_status.at(
        static_cast<std::size_t>(stored.finding.status));
  return totals;
}

/// What the latest runs with a baseline found. `cases` has the new ones first.
std::string changes_part(const std::vector<StoredCase>& cases) {
  std::map<Change, std::size_t> counts;
  std::string items;
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const Case& finding = cases[i].finding;
    if (!finding.change) continue;
    ++counts[*finding.change];
    items += fmt::format(
        "<li><span class=\"status {0}\">{0}</span> <a href=\"#finding-{1}\">{2}: {3}</a> <span "
        "class=\"quiet\">against {4}</span></li>\n",
        name_of(*finding.change), i + 1, escaped(finding.tool), escaped(cause_of(finding)),
        escaped(finding.baseline));
  }
  if (items.empty()) return {};
  return fmt::format("<h2>Against the baseline: {} new, {} fixed, {} old</h2>\n<ul>{}</ul>\n",
                     counts[Change::New], counts[Change::Fixed], counts[Change::Old], items);
}

std::string tools_table(const std::map<std::string, ToolTotals>& totals) {
  std::string html = "<h2>Tools</h2>\n<div class=\"wide\"><table><thead><tr><th>Tool</th>";
  for (const char* heading : {"Seconds hunted", "Agree", "Skipped", "Inconclusive", "Failed",
                              "Open findings", "Fixed", "Known"})
    html += fmt::format(R"(<th class="number">{}</th>)", heading);
  html += "</tr></thead>\n";
  for (const auto& [title, tool] : totals) {
    std::vector<std::string> cells{fmt::format("{:.0f}", tool.seconds)};
    for (const std::uint64_t count : tool.tally.counts) cells.push_back(fmt::to_string(count));
    if (!tool.abilities) std::fill(cells.begin(), cells.end(), "–");
    for (const std::size_t count : tool.by_status) cells.push_back(fmt::to_string(count));
    html += fmt::format("<tr><td>{}</td><td class=\"number\">{}</td></tr>\n", escaped(title),
                        fmt::join(cells, "</td><td class=\"number\">"));
  }
  return html.append("</table></div>\n");
}

std::string coverage_part(const std::map<std::string, ToolTotals>& totals) {
  std::string html;
  for (const auto& [title, tool] : totals) {
    if (!tool.abilities) continue;
    std::vector<std::string> summary;
    std::string cells;
    for (const Coverage::Section& section : tool.tally.coverage.sections(*tool.abilities)) {
      summary.push_back(fmt::format("{} of {} {}",
                                    std::count_if(section.cells.begin(), section.cells.end(),
                                                  [](const auto& cell) { return cell.count > 0; }),
                                    section.cells.size(), section.title));
      cells += fmt::format("<p>{}<br>", section.title);
      for (const Coverage::Cell& cell : section.cells)
        cells +=
            fmt::format(R"(<span class="cell{}">{}: {}</span>)", cell.count == 0 ? " never" : "",
                        escaped(cell.name), cell.count == 0 ? "never" : fmt::to_string(cell.count));
      cells += "</p>";
    }
    html += fmt::format("<details><summary>{}: {}</summary>{}</details>\n", escaped(title),
                        fmt::join(summary, ", "), cells);
  }
  return "<h2>Coverage</h2>\n" +
         (html.empty() ? "<p class=\"quiet\">This corpus holds no record of a hunt.</p>\n" : html);
}

std::string finding_part(const StoredCase& stored, std::size_t number) {
  const Case& finding = stored.finding;
  std::string html = fmt::format(
      "<section id=\"finding-{0}\"><h3>{0}. {1} <span class=\"status "
      "{2}\">{2}</span></h3>\n<table>",
      number, escaped(headline(finding)), name_of(finding.status));
  for (const auto& [label, fact] : facts_of(finding))
    html += fmt::format("<tr><th>{}</th><td><code>{}</code></td></tr>\n", label, escaped(fact));
  html += fmt::format("<tr><th>cases</th><td>{}</td></tr></table>\n", finding.count());
  const Timeline timeline = timeline_of(as_named(finding), 40, 10);
  if (!timeline.positions.empty()) {
    html += fmt::format(
        "<figure>{}<figcaption>{}{}{}</figcaption></figure>\n", timing_diagram(timeline),
        timeline.mark ? "The red frame is the wrong position. " : "",
        timeline.window ? "Yellow is the window of the outermost temporal operator. " : "",
        timeline.continued_from ? "The tool saw the states before the dashed line." : "");
  }
  if (const auto reasons = explain(finding); !reasons.empty())
    html += fmt::format("<pre>{}</pre>\n", escaped(fmt::to_string(fmt::join(reasons, "\n"))));
  return html + fmt::format("<pre>{}</pre></section>\n",
                            escaped(fmt::to_string(fmt::join(commands_for(stored), "\n"))));
}

}  // namespace

std::string html_report(const Corpus& corpus, const std::vector<CampaignState>& campaigns) {
  const auto totals = totals_of(corpus, campaigns);
  std::vector<StoredCase> cases = corpus.cases;
  std::stable_sort(cases.begin(), cases.end(), [](const StoredCase& a, const StoredCase& b) {
    return a.finding.change && (!b.finding.change || a.finding.change < b.finding.change);
  });
  std::string html = fmt::format("{}{}{}{}<h2>Findings</h2>\n", page_head, changes_part(cases),
                                 tools_table(totals), coverage_part(totals));
  for (const std::string& problem : corpus.problems)
    html += fmt::format("<p class=\"never\">Not read: {}</p>\n", escaped(problem));
  html += cases.empty() ? "<p>None.</p><ol>" : "<ol>";
  for (std::size_t i = 0; i < cases.size(); ++i)
    html += fmt::format("<li><a href=\"#finding-{}\">{}</a></li>\n", i + 1,
                        escaped(headline(cases[i].finding)));
  html += "</ol>\n";
  for (std::size_t i = 0; i < cases.size(); ++i) html += finding_part(cases[i], i + 1);
  return html.append("</body></html>\n");
}

}  // namespace mltl
