#include "corpus/specs/spec_text.hpp"

#include <fmt/format.h>

#include "corpus/specs/spec_terms.hpp"

namespace mltl {
namespace {

class SpecWriter {
 public:
  SpecWriter(Dice& dice, const Abilities& abilities)
      : dice_(dice),
        // The language of the releases before the types differs in more than those.
        language_(!abilities.takes_types || dice.percent(12) ? Language::Mltl : Language::C2po),
        terms_(dice, language_ == Language::C2po && dice.percent(75)),
        past_(abilities.hunts_past() && dice.percent(28)),
        has_since_(dice.percent(50)),
        uses_labels_(dice.percent(30)) {}

  SpecFiles write(std::size_t ids) {
    SpecFiles files{language_};
    if (language_ == Language::Mltl) {
      for (std::size_t id = 0; id < ids; ++id)
        files.text += formula(static_cast<int>(dice_.between(1, 3))) + '\n';
      return files;
    }
    if (dice_.percent(6)) files.mission_time = mission_time_ = dice_.between(3, 9);
    files.text = terms_.declarations();
    const std::size_t other_tense_from = dice_.percent(12) ? dice_.between(1, ids - 1) : ids;
    for (std::size_t id = 0; id < ids;) {
      if (id == 0 || id == other_tense_from) files.text += open_section(id > 0);
      const bool is_contract = id + 3 <= ids && dice_.percent(7);
      files.text += statement(id, is_contract);
      id += is_contract ? 3 : 1;
    }
    return files;
  }

 private:
  using Words = TermWriter::Words;

  std::string open_section(bool turns) {
    past_ = past_ != turns;
    labels_.clear();
    parts_.clear();
    return past_ ? "PTSPEC\n" : "FTSPEC\n";
  }

  std::string statement(std::size_t id, bool is_contract) {
    const std::string body = formula(static_cast<int>(dice_.one_of({0, 0, 1, 1, 2, 2, 3})));
    if (is_contract) return fmt::format("  c{}: {} => {};\n", id, body, formula(1));
    if (dice_.percent(20)) return fmt::format("  {}; -- no label\n", body);
    labels_.push_back(fmt::format("f{}", id));
    return fmt::format("  {}: {};\n", labels_.back(), body);
  }

  std::string temporal(const Words& future, const Words& past) {
    const std::string letter = terms_.any(past_ ? past : future);
    const std::uint64_t lower = dice_.coin() ? 0 : dice_.below(4);
    const std::uint64_t upper = lower + dice_.below(4);
    if (mission_time_ > 0 && dice_.percent(30)) return fmt::format("{}[{},M] ", letter, lower);
    return lower == 0 && dice_.percent(20) ? fmt::format("{}[{}] ", letter, upper)
                                           : fmt::format("{}[{},{}] ", letter, lower, upper);
  }

  std::string connective() {
    return language_ == Language::Mltl ? terms_.any({"&", "|", "&", "|", "->", "<->"})
                                       : terms_.any({"&&", "||", "&&", "||", "->", "<->", "xor"});
  }

  /// Readers of a file of formulas differ on how a chain of `->` or of U groups.
  std::string joined(const Words& words) {
    return language_ == Language::Mltl ? fmt::format("({})", fmt::join(words, " "))
                                       : terms_.joined(words);
  }

  std::string leaf() {
    if (!parts_.empty() && dice_.percent(20)) return terms_.any(parts_);
    if (language_ == Language::Mltl) return fmt::format("a{}", dice_.one_of({0, 1, 2, 3, 10, 11}));
    return uses_labels_ && !labels_.empty() && dice_.percent(35) ? terms_.any(labels_)
                                                                 : terms_.condition();
  }

  std::string compound(int depth) {
    const unsigned binary = past_ && !has_since_ ? 0 : 3;
    switch (dice_.weighted({6, 4, binary, 2, language_ == Language::C2po ? 1U : 0U})) {
      case 0: return joined({formula(depth - 1), connective(), formula(depth - 1)});
      case 1: return joined({temporal({"F", "G"}, {"O", "H"}), formula(depth - 1)});
      case 2:
        return joined({formula(depth - 1), temporal({"U", "R"}, {"S", "T"}), formula(depth - 1)});
      case 3: return joined({"!", formula(depth - 1)});
      default: return terms_.aggregation(temporal({"F", "G"}, {"O", "H"}));
    }
  }

  std::string formula(int depth) {
    // A longer text would grow with each formula that repeats it, past the monitor's capacity.
    constexpr std::size_t longest_repeated = 50;
    if (depth == 0 || dice_.percent(15)) return leaf();
    std::string text = compound(depth);
    if (text.size() <= longest_repeated) parts_.push_back(text);
    return text;
  }

  Dice& dice_;
  Language language_;
  TermWriter terms_;
  bool past_;
  bool has_since_;
  bool uses_labels_;
  std::uint64_t mission_time_ = 0;
  /// What the formulas of this section may repeat.
  Words labels_;
  Words parts_;
};

}  // namespace

SpecFiles random_spec(Dice& dice, const Abilities& abilities) {
  return SpecWriter(dice, abilities).write(abilities.group);
}

}  // namespace mltl
