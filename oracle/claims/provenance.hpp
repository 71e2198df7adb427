#pragma once

#include <map>
#include <string>

namespace mltl {

/// Where a build of a tool comes from, and what it runs.
struct Provenance {
  std::string commit{};
  /// The version of each other program that its answers depend on, such as z3.
  std::map<std::string, std::string> helpers{};

  /// A helper that does not tell its version is left out.
  void add_helper(const std::string& name, const std::string& version) {
    if (!version.empty()) helpers[name] = version;
  }
};

/// Reads `commit` and `helpers` from the Fields of a JSON object.
template <class JsonFields>
Provenance read_provenance(const JsonFields& fields) {
  Provenance provenance{fields.text_or("commit")};
  if (!fields.has("helpers")) return provenance;
  const JsonFields helpers(fields.at("helpers"));
  for (const auto& item : fields.at("helpers").items())
    provenance.add_helper(item.key(), helpers.text(item.key().c_str()));
  return provenance;
}

}  // namespace mltl
