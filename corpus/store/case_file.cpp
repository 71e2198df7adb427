#include "corpus/store/case_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "corpus/store/atomic_file.hpp"
#include "corpus/store/cause.hpp"
#include "oracle/base/text_file.hpp"
#include "oracle/logic/normal_forms.hpp"
#include "oracle/syntax/json_fields.hpp"
#include "oracle/syntax/parser.hpp"

namespace mltl {
namespace {

using Json = nlohmann::ordered_json;

/// Indenting every level would put each atom of a trace on a line of its own.
std::string one_field_a_line(const Json& object) {
  std::string text = "{";
  for (const auto& item : object.items()) {
    text += fmt::format("{}\n  {}: {}", text.size() > 1 ? "," : "", Json(item.key()).dump(),
                        item.value().dump(-1, ' ', false, Json::error_handler_t::replace));
  }
  return text.append("\n}\n");
}

template <class Content>
void put_unless_empty(Json& object, const char* key, const Content& content) {
  if (!content.empty()) object[key] = content;
}

void put_value(Json& object, const char* key, const Value& value) {
  if (const auto* verdict = std::get_if<bool>(&value)) object[key] = *verdict;
  // A progression can be far too large to write, and is easily made again.
  if (const auto* formula = std::get_if<Formula>(&value);
      formula != nullptr && formula->size() <= 100'000)
    object[key] = to_string(*formula);
}

void put_bookkeeping(Json& object, const Case& finding) {
  object["status"] = name_of(finding.status);
  put_unless_empty(object, "note", finding.note);
  if (finding.seen.empty()) return;
  object["count"] = finding.count();
  object["seen"] = finding.seen;
}

Formula formula_field(const Fields<Json>& fields, const char* key) {
  return parse_formula(fields.text(key), {{key}});
}

Value value_field(const Fields<Json>& fields, const char* key) {
  if (fields.has(key) && fields.at(key).is_boolean()) return fields.flag(key);
  if (!fields.has(key) || !fields.at(key).is_string()) return {};
  try {
    return formula_field(fields, key);
  } catch (const InputError&) {
    return {};  // Only shown, never relied on: the oracle is always asked again.
  }
}

std::vector<std::string> optional_texts(const Fields<Json>& fields, const char* key) {
  return fields.has(key) ? fields.texts(key) : std::vector<std::string>();
}

std::optional<std::uint64_t> optional_number(const Fields<Json>& fields, const char* key) {
  return fields.has(key) ? std::optional(fields.number(key)) : std::nullopt;
}

Json spec_to_json(const SpecQuestion& question) {
  const SpecFiles& files = question.files;
  Json json{{"language", name_of(files.language)},
            {"id", question.id},
            {"text", files.text},
            {"trace", files.trace}};
  put_unless_empty(json, "map", files.map);
  if (files.mission_time) json["mission_time"] = *files.mission_time;
  return json;
}

SpecQuestion spec_from_json(const Fields<Json>& fields) {
  SpecQuestion question{
      {named<Language>(fields.text("language")), fields.text("text"), fields.text("trace"),
       fields.text_or("map"), optional_number(fields, "mission_time")},
      fields.number("id")};
  // Damage should show now, with the file's name, and not in the middle of a replay.
  const Spec spec = spec_of(question.files);
  trace_of(question.files, spec);
  if (question.id >= spec.formulas.size())
    throw InputError(fmt::format("its specification has no formula with the id {}", question.id));
  return question;
}

void read_question(const Fields<Json>& fields, Question& question) {
  question.claim = named<Claim>(fields.text("claim"));
  question.formula = formula_field(fields, "formula");
  if (takes_trace(question.claim)) question.trace = trace_from_json(fields.at("trace"));
  if (question.claim == Claim::Generate)
    question.length = fields.has("length") || !fields.has("trace") ? fields.number("length")
                                                                   : fields.list("trace").size();
  check_trace_size(question.length, 1);
  question.spellings = spellings_named(optional_texts(fields, "spellings"));
  question.options = optional_texts(fields, "options");
  if (fields.has("specification"))
    question.spec = spec_from_json(Fields(fields.at("specification")));
}

Failure read_failure(const Fields<Json>& fields, Claim claim) {
  Failure failure{named<Kind>(fields.text("kind")), fields.text_or("detail"),
                  fields.text_or("message"),        optional_number(fields, "position"),
                  value_field(fields, "expected"),  value_field(fields, "observed")};
  check_trace_size(failure.position.value_or(0), 1);
  if (const char* key = takes_trace(claim) ? "witness" : "trace"; fields.has(key))
    failure.witness = trace_from_json(fields.at(key));
  if (fields.has("unassigned")) failure.unassigned = trace_from_json(fields.at("unassigned"));
  failure.verdicts = fields.text_or("verdicts");
  failure.answers = optional_texts(fields, "answers");
  return failure;
}

/// The `pN` that the tool sees for each atom of the stored formula.
Renaming read_numbering(const Fields<Json>& fields, const Formula& formula) {
  const std::vector<std::string> names = atoms(formula);
  Renaming numbers;
  for (const std::string& name : names) {
    const std::string number =
        fields.has("atoms") ? Fields(fields.at("atoms")).text_or(name.c_str(), name) : name;
    if (!number.starts_with('p') || atom_number(number).value_or(SIZE_MAX) >= limit::atoms)
      return numbering(names, limit::atoms);
    numbers[name] = number;
  }
  return inverse(numbers).size() == numbers.size() ? numbers : numbering(names, limit::atoms);
}

}  // namespace

std::string case_to_json(const Case& finding) {
  const Case shown = as_named(finding);
  const Question& question = shown.question;
  const Failure& failure = shown.failure;
  const auto states = [](const Trace& trace) { return Json::parse(trace_to_json(trace)); };
  Json json{{"format", question.spec || has_past(question.formula) ? case_format : 1},
            {"tool", {{"name", shown.tool}, {"version", shown.tool_version}}},
            {"claim", name_of(question.claim)},
            {"kind", name_of(failure.kind)},
            {"status", name_of(shown.status)}};
  put_unless_empty(json["tool"], "kind", shown.tool_kind);
  if (shown.flags.compile) json["tool"]["compile_flags"] = *shown.flags.compile;
  put_unless_empty(json["tool"], "run_flags", shown.flags.run);
  put_unless_empty(json, "detail", failure.detail);
  if (shown.semantics) json["semantics"] = name_of(*shown.semantics);
  if (question.spec) json["specification"] = spec_to_json(*question.spec);
  json["formula"] = to_string(question.formula);
  if (failure.detail == detail_text::contradiction)
    json["dual"] = to_string(dual(question.formula));
  put_unless_empty(json, "atoms", inverse(shown.names));
  put_unless_empty(json, "spellings", spelling_names(question.spellings));
  put_unless_empty(json, "options", question.options);
  if (question.claim == Claim::Generate) json["length"] = question.length;
  if (takes_trace(question.claim)) json["trace"] = states(question.trace);
  if (failure.witness)
    json[takes_trace(question.claim) ? "witness" : "trace"] = states(*failure.witness);
  if (failure.unassigned.weight() > 0) json["unassigned"] = states(failure.unassigned);
  if (failure.position) json["position"] = *failure.position;
  put_value(json, "expected", failure.expected);
  put_value(json, "observed", failure.observed);
  put_unless_empty(json, "verdicts", failure.verdicts);
  put_unless_empty(json, "answers", failure.answers);
  put_unless_empty(json, "message", failure.message);
  json["cause"] = cause_of(finding);
  Json diagnosis;
  if (shown.diagnosis.subformula) diagnosis["subformula"] = to_string(*shown.diagnosis.subformula);
  put_unless_empty(diagnosis, "misreading", shown.diagnosis.misreading);
  put_unless_empty(diagnosis, "vanishes_with", shown.diagnosis.remedies);
  put_unless_empty(diagnosis, "advice", shown.diagnosis.advice);
  if (shown.diagnosis.every_operator) diagnosis["every_operator"] = true;
  put_unless_empty(json, "diagnosis", diagnosis);
  if (!shown.shrunk) json["shrunk"] = false;
  Json origin;
  if (shown.origin.seed) origin["seed"] = *shown.origin.seed;
  if (shown.origin.number) origin["case"] = *shown.origin.number;
  put_unless_empty(origin, "source", shown.origin.source);
  put_unless_empty(origin, "formula", shown.origin.formula);
  if (shown.origin.position) origin["position"] = *shown.origin.position;
  put_unless_empty(json, "origin", origin);
  put_bookkeeping(json, shown);
  return one_field_a_line(json);
}

Case case_from_json(std::string_view text) {
  const Json json = parse_json<Json>(text);
  const Fields fields(json);
  if (const std::uint64_t format = fields.number("format"); format == 0 || format > case_format) {
    throw InputError(fmt::format(
        "the case has format {}, and this version of mltlcross reads up to format {}; use a "
        "newer version",
        format, case_format));
  }
  const Fields tool(fields.at("tool"));
  Case finding{tool.text("name"), tool.text_or("version"), tool.text_or("kind")};
  if (tool.has("compile_flags")) finding.flags.compile = tool.texts("compile_flags");
  finding.flags.run = optional_texts(tool, "run_flags");
  if (fields.has("semantics")) finding.semantics = named<Semantics>(fields.text("semantics"));
  read_question(fields, finding.question);
  finding.failure = read_failure(fields, finding.question.claim);
  finding.status = named<Status>(fields.text_or("status", "open"));
  finding.note = fields.text_or("note");
  finding.shrunk = !fields.has("shrunk") || fields.flag("shrunk");
  if (fields.has("diagnosis")) {
    const Fields diagnosis(fields.at("diagnosis"));
    finding.diagnosis = {
        diagnosis.has("subformula") ? std::optional(formula_field(diagnosis, "subformula"))
                                    : std::nullopt,
        diagnosis.text_or("misreading"), optional_texts(diagnosis, "vanishes_with"),
        diagnosis.has("every_operator") && diagnosis.flag("every_operator"),
        optional_texts(diagnosis, "advice")};
  }
  if (fields.has("origin")) {
    const Fields origin(fields.at("origin"));
    finding.origin = {optional_number(origin, "seed"), optional_number(origin, "case"),
                      origin.text_or("source"), origin.text_or("formula"),
                      optional_number(origin, "position")};
  }
  if (fields.has("seen")) {
    const Fields seen(fields.at("seen"));
    for (const auto& item : fields.at("seen").items())
      finding.seen[item.key()] = seen.number(item.key().c_str());
  }
  Renaming numbers = read_numbering(fields, finding.question.formula);
  std::erase_if(numbers, [](const auto& entry) { return entry.first == entry.second; });
  finding.names = inverse(numbers);
  return renamed(std::move(finding), numbers);
}

Case read_case(const std::filesystem::path& path) {
  const std::string text = read_text(path, 4 * limit::line_bytes);
  try {
    return case_from_json(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source_name(path), error.what()));
  }
}

void write_updated_case(const std::filesystem::path& from, const Case& finding,
                        const std::filesystem::path& to) {
  Json json = parse_json<Json>(read_text(from, 4 * limit::line_bytes));
  put_bookkeeping(json, finding);
  write_atomically(to, one_field_a_line(json));
}

}  // namespace mltl
