#pragma once

#include <fmt/format.h>

#include "corpus/generate/dice.hpp"

namespace mltl::test {

/// Writes a random .c2po file with all of the language in it. It writes text, and leaves out some
/// parentheses, so that a reader's precedence is put to the test; a few files are ill-typed for
/// that. Each draw is a statement of its own, or in braces, so that a seed gives one file with any
/// compiler.
class RandomSpec {
 public:
  explicit RandomSpec(Dice& dice) : dice_(dice) {}

  std::string make() {
    std::string text =
        "ENUM\n  Mode: {Off, Idle, Run};\nSTRUCT\n  Pump: { on: bool; load: int; };\n"
        "INPUT\n  p, q, r: bool;\n  i, j: int;\n  x, y: float;\n  A, B: int[3];\n  mode: Mode;\n"
        "DEFINE\n  one := Pump(p, i);\n  two := Pump(q, j);\n  pumps := {one, two};\n";
    text += fmt::format("  sum := {};\n", integer(1));
    text += fmt::format("  high := {};\n", condition(1));
    defined_ = true;
    past_ = dice_.percent(30);
    for (std::uint64_t k = 0, count = dice_.between(1, 3); k < count; ++k) {
      if (k == 0 || (k == 1 && dice_.percent(25))) {
        past_ = k == 0 ? past_ : !past_;
        labels_.clear();
        text += past_ ? "PTSPEC\n" : "FTSPEC\n";
      }
      const std::string body = formula(static_cast<int>(dice_.below(4)));
      if (dice_.percent(8)) {
        text += fmt::format("  c{}: {} => {};\n", k, body, formula(1));
      } else {
        labels_.push_back(fmt::format("f{}", k));
        text += fmt::format("  {}: {};\n", labels_.back(), body);
      }
    }
    return text;
  }

 private:
  using Words = std::vector<std::string>;

  std::string any(const Words& words) { return dice_.pick(words); }
  std::string joined(const Words& words) {
    return fmt::format(fmt::runtime(dice_.percent(85) ? "({})" : "{}"), fmt::join(words, " "));
  }
  static std::string call(const char* name, const Words& operands) {
    return fmt::format("{}({})", name, fmt::join(operands, ", "));
  }
  std::string numeral() {
    return fmt::to_string(dice_.one_of({0, 1, 2, 3, 5, 10, 100, 255, 1000}));
  }
  std::string decimal() {
    return any({"0.0", "1.0", "0.5", "2.5", "10.0", "100.25", "0.125", "20.1", "3.3"});
  }

  std::string integer(int depth) {
    if (depth == 0)
      return any({"i", "j", "i", "j", "A[0]", "B[2]", "one.load", defined_ ? "sum" : "i", numeral(),
                  dice_.percent(20) ? "TAU" : "j"});
    switch (dice_.weighted({6, 6, 3, 2, 1, 1, 1, 1, 1})) {
      case 0: return integer(0);
      case 1: return joined({integer(depth - 1), any({"+", "-", "*"}), integer(depth - 1)});
      case 2: return joined({integer(depth - 1), any({"&", "|", "^"}), integer(depth - 1)});
      case 3: return joined({integer(depth - 1), any({"/", "%"}), any({"2", "3", "7", "j"})});
      case 4: return joined({integer(depth - 1), "pow", any({"2", "3"})});
      case 5: return call("abs", {integer(depth - 1)});
      case 6: return joined({any({"-", "~"}), any({"i", "j"})});
      default: return call("prev", {numeral(), any({"i", "j", "A[1]"})});
    }
  }

  std::string real(int depth) {
    if (depth == 0) return any({"x", "y", "x", "y", decimal()});
    switch (dice_.weighted({6, 5, 1, 1, 1, 1, 1})) {
      case 0: return real(0);
      case 1: return joined({real(depth - 1), any({"+", "-", "*"}), real(depth - 1)});
      case 2: return joined({real(depth - 1), "/", any({"2.0", "0.5", "y"})});
      case 3: return joined({real(depth - 1), "pow", any({"2.0", "0.5"})});
      case 4: return call(dice_.coin() ? "abs" : "sqrt", {any({"x", "y"})});
      case 5: return joined({"-", any({"x", "y"})});
      default: return call("prev", {decimal(), any({"x", "y"})});
    }
  }

  std::string relation() { return any({"==", "!=", "<", ">", "<=", ">="}); }

  std::string aggregation(const std::string& wrapper) {
    const bool counts = wrapper.empty() && dice_.coin();
    const std::string keyword =
        counts ? any({"forexactly", "foratleast", "foratmost"}) : any({"foreach", "forsome"});
    const std::string count = counts ? fmt::format(", {}", dice_.below(4)) : "";
    const std::array<Words, 4> kinds{
        {{"{p, q, r}", "k"},
         {"pumps", "k.on"},
         {any({"A", "A[1..2]", "{i, j}"}), joined({"k", relation(), numeral()})},
         {"pumps", joined({"k.load", relation(), "j"})}}};
    const Words kind = dice_.pick(kinds);
    return fmt::format("{}(k: {}{})({}{})", keyword, kind[0], count, wrapper, kind[1]);
  }

  std::string condition(int depth) {
    switch (dice_.weighted({8, 6, 5, 2, 2, 1, 1})) {
      case 0: return any({"p", "q", "r", "two.on", defined_ ? "high" : "p"});
      case 1: return joined({integer(depth), relation(), integer(depth - 1)});
      case 2: return joined({real(depth), relation(), real(depth - 1)});
      case 3:
        return joined({dice_.percent(80) ? "mode" : "prev(Off, mode)", any({"==", "!="}),
                       any({"Off", "Idle", "Run"})});
      case 4: return aggregation("");
      case 5: return joined({any({"A[0..1]", "B[1..2]"}), relation(), "B[0..1]"});
      default:
        return joined(
            {"p", any({"==", "!=", "&", "|", "^"}), any({"q", "r", "q", "r", "true", "false"})});
    }
  }

  std::string temporal(const Words& future, const Words& past) {
    const std::string letter = any(past_ ? past : future);
    const std::uint64_t lower = dice_.below(2) * dice_.below(4);
    return fmt::format("{}[{},{}] ", letter, lower, lower + dice_.below(4));
  }

  std::string formula(int depth) {
    if (depth == 0)
      return !labels_.empty() && dice_.percent(8)
                 ? any(labels_)
                 : condition(static_cast<int>(dice_.between(1, 2)));
    switch (dice_.weighted({5, 4, 2, 2, 1})) {
      case 0:
        return joined({formula(depth - 1), any({"&&", "||", "&&", "||", "->", "<->", "xor"}),
                       formula(depth - 1)});
      case 1: return joined({temporal({"F", "G"}, {"O", "H"}), formula(depth - 1)});
      case 2:
        return joined({formula(depth - 1), temporal({"U", "R"}, {"S", "T"}), formula(depth - 1)});
      case 3: return joined({"!", formula(depth - 1)});
      default: return aggregation(temporal({"F", "G"}, {"O", "H"}));
    }
  }

  Dice& dice_;
  bool defined_ = false;
  bool past_ = false;
  Words labels_;
};

}  // namespace mltl::test
