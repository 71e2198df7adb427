#include "oracle/syntax/formula_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "oracle/base/errors.hpp"
#include "oracle/base/limits.hpp"
#include "oracle/base/text.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/syntax/parser.hpp"

namespace mltl {
namespace {

/// Overwrites comments with spaces, so that places in the rest stay as they were.
void blank_comments(std::string& text) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' || text[i] == '\n') quoted = text[i] == '"' && !quoted;
    const std::string_view rest = std::string_view(text).substr(i);
    // Someone who writes a long arrow must get an error, and not lose the rest of the line.
    const bool dashes =
        rest.starts_with("--") &&
        !rest.substr(std::min(rest.find_first_not_of('-'), rest.size())).starts_with('>');
    if (!dashes && rest.starts_with("--")) i += rest.find('>');
    if (quoted || !(rest[0] == '#' || rest.starts_with("//") || dashes)) continue;
    for (; i < text.size() && text[i] != '\n'; ++i) text[i] = ' ';
  }
}

/// The name of the .c2po section that starts `text`, or nothing.
std::string_view section_at(std::string_view text) {
  for (const std::string_view name :
       {"INPUT", "DEFINE", "FTSPEC", "PTSPEC", "STRUCT", "ENUM", "ATOMIC"}) {
    if (text.starts_with(name) && trimmed(text.substr(name.size(), 1)).empty()) return name;
  }
  return {};
}

class StatementReader {
 public:
  StatementReader(std::string_view text, const std::string& source,
                  std::optional<std::uint64_t> mission_time)
      : rest_(text) {
    options_.place.source = source;
    options_.mission_time = mission_time;
    options_.c2po = !section_at(trimmed(text)).empty() &&
                    text.find(';') != std::string_view::npos &&
                    (text.find("FTSPEC") != std::string_view::npos ||
                     text.find("PTSPEC") != std::string_view::npos);
    if (options_.c2po) options_.lookup = [this](const std::string& name) { return look_up(name); };
  }

  FormulaFile read() {
    rest_ = rest_.substr(0, rest_.find_last_not_of(" \t\r\n") + 1);
    while (skip_space()) {
      if (const std::string_view name = options_.c2po ? section_at(rest_) : ""; !name.empty()) {
        section_ = name;
        skip(name.size());
        continue;
      }
      std::size_t length = 0;
      for (bool quoted = false; length < rest_.size(); ++length) {
        const char c = rest_[length];
        if ((c == ';' && !quoted) || (c == '\n' && !options_.c2po)) break;
        if (c == '"') quoted = !quoted;
      }
      statement(rest_.substr(0, length));
      skip(std::min(length + 1, rest_.size()));
    }
    return std::move(file_);
  }

 private:
  void skip(std::size_t length) {
    options_.place.advance(rest_.substr(0, length));
    rest_.remove_prefix(length);
  }

  bool skip_space() {
    const std::string_view content = trimmed(rest_);
    if (content.empty()) return false;
    skip(static_cast<std::size_t>(content.data() - rest_.data()));
    return true;
  }

  std::optional<Formula> look_up(const std::string& name) const {
    if (const auto found = unusable_.find(name.substr(0, name.find('.')));
        found != unusable_.end()) {
      throw InputError(fmt::format("\"{}\" {}", printable(name, 60), found->second));
    }
    const auto found = definitions_.find(name);
    return found == definitions_.end() ? std::nullopt : std::optional(found->second);
  }

  void declare(std::string_view names, std::string_view type) {
    if (type == "bool") return;
    for (const std::string_view name : split(names, ',')) {
      unusable_[std::string(trimmed(name))] = fmt::format(
          "has the type {}; arithmetic and structured data are outside MLTL", printable(type, 40));
    }
  }

  void statement(std::string_view text) {
    if (trimmed(text).empty() || section_ == "STRUCT" || section_ == "ENUM") return;
    std::size_t colon = text.find(':');
    if (colon != std::string_view::npos &&
        text.substr(0, colon).find_first_of("(\"[&|!") != std::string_view::npos)
      colon = std::string_view::npos;
    const std::string label(colon == std::string_view::npos ? "" : trimmed(text.substr(0, colon)));
    const std::size_t start = colon == std::string_view::npos
                                  ? 0
                                  : colon + (text.substr(colon).starts_with(":=") ? 2 : 1);
    if (section_ == "INPUT") return declare(label, trimmed(text.substr(start)));
    const bool is_definition = section_ == "DEFINE" || section_ == "ATOMIC";
    ParseOptions options = options_;
    options.place.advance(text.substr(0, start));
    try {
      if (section_ == "PTSPEC")
        throw InputError(options_.place.to_string() +
                         ": a past-time specification is outside MLTL");
      const Formula formula = parse_formula(text.substr(start), options);
      if (options_.c2po && !label.empty()) definitions_[label] = formula;
      if (!is_definition) file_.specifications.push_back({formula, label, options_.place.line});
    } catch (const LimitError&) {
      throw;
    } catch (const InputError& error) {
      if (options_.c2po && !label.empty())
        unusable_[label] = fmt::format("cannot be used ({})", printable(error.what(), 300));
      if (!is_definition) file_.refusals.emplace_back(error.what());
    }
  }

  std::string_view rest_;
  ParseOptions options_;
  std::string_view section_;
  std::map<std::string, Formula> definitions_;
  std::map<std::string, std::string> unusable_;
  FormulaFile file_;
};

}  // namespace

FormulaFile parse_formula_file(std::string text, const std::string& source,
                               std::optional<std::uint64_t> mission_time) {
  blank_comments(text);
  return StatementReader(text, source, mission_time).read();
}

FormulaFile read_formula_file(const std::filesystem::path& path,
                              std::optional<std::uint64_t> mission_time) {
  return parse_formula_file(read_text(path, limit::formula_bytes), source_name(path), mission_time);
}

}  // namespace mltl
