#include "oracle/logic/atoms.hpp"

#include <algorithm>
#include <set>

#include "oracle/base/text.hpp"
#include "oracle/logic/dag.hpp"

namespace mltl {

std::vector<std::string> atoms(const Formula& formula) {
  std::vector<std::string> names;
  for (const Step& step : flatten(formula)) {
    if (step.formula.op() == Op::Atom) names.push_back(step.formula.name());
  }
  std::sort(names.begin(), names.end(), AtomOrder{});
  return names;
}

std::string numbered_atom(std::size_t number) { return 'p' + std::to_string(number); }

std::optional<std::size_t> atom_number(std::string_view name) {
  if (name.size() < 2 || name.size() > 10 || (name[0] != 'p' && name[0] != 'a'))
    return std::nullopt;
  if (name[1] == '0' && name.size() > 2) return std::nullopt;
  return to_number(name.substr(1));
}

Formula renamed(const Formula& formula, const Renaming& renaming) {
  return transform(formula, [&](const Formula& node) {
    const auto found = node.op() == Op::Atom ? renaming.find(node.name()) : renaming.end();
    return found == renaming.end() ? node : Formula::atom(found->second);
  });
}

Renaming inverse(const Renaming& renaming) {
  Renaming result;
  for (const auto& [from, to] : renaming) result[to] = from;
  return result;
}

Renaming numbering(const std::vector<std::string>& names, std::size_t below) {
  std::set<std::size_t> numbers;
  for (const std::string& name : names) {
    if (const auto number = atom_number(name); number && *number < below) numbers.insert(*number);
  }
  Renaming result;
  for (std::size_t i = 0; i < names.size(); ++i) {
    result[names[i]] = numbered_atom(numbers.size() == names.size() ? *atom_number(names[i]) : i);
  }
  return result;
}

Renaming numbering_as_written(const std::vector<std::string>& names, std::size_t below) {
  Renaming result;
  std::set<std::size_t> taken;
  for (const std::string& name : names) {
    if (const auto number = atom_number(name);
        number && *number < below && taken.insert(*number).second)
      result[name] = numbered_atom(*number);
  }
  std::size_t next = 0;
  for (const std::string& name : names) {
    while (taken.contains(next)) ++next;
    if (!result.contains(name)) result[name] = numbered_atom(next++);
  }
  return result;
}

std::size_t column_count(const Formula& formula) {
  std::size_t count = 1;
  for (const std::string& name : atoms(formula))
    count = std::max(count, atom_number(name).value_or(0) + 1);
  return count;
}

}  // namespace mltl
