#include "harness/evidence/rewording.hpp"

#include "corpus/specs/signal_traces.hpp"
#include "corpus/specs/spec_text.hpp"
#include "tests/support/spec.hpp"

namespace mltl::test {
namespace {

std::vector<std::string> verdicts_of(const SpecFiles& files) {
  const Spec spec = c2po(files.text);
  std::vector<std::string> all;
  all.reserve(spec.formulas.size());
  for (std::size_t id = 0; id < spec.formulas.size(); ++id)
    all.push_back(letters(spec, {files.trace}, id));
  return all;
}

/// Random files, and one with what a random trace lacks: stamps, padding and whole numbers.
std::vector<SpecFiles> samples() {
  std::vector<SpecFiles> all{
      {Language::C2po, "INPUT x: float; FTSPEC F[0,1] x > 2.5;",
       "# x\n@0 3\n@2  1\n@3 2.6\n@5 0\n"},
      {Language::C2po, "INPUT p: bool; x: float; FTSPEC p && x > 2.5;", "# p,x\n1, 3\n1, 1\n"}};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Dice dice(0, seed);
    const auto [language, text, trace, map, mission_time] = random_spec(dice, true, 3);
    const Spec spec = parse_spec(text, language, "s");
    if (language != Language::C2po || !spec.refusals.empty()) continue;
    all.push_back({Language::C2po, text,
                   make_signal_trace(spec, {spec.formulas.front().formula}, 30, dice).text});
  }
  return all;
}

TEST(Rewording, EachKeepsEveryVerdict) {
  const std::vector<SpecFiles> all = samples();
  for (const Rewording& rewording : rewordings()) {
    std::size_t applied = 0;
    for (const SpecFiles& files : all) {
      const std::optional<SpecFiles> reworded = rewording.apply(files);
      if (!reworded) continue;
      ++applied;
      EXPECT_FALSE(*reworded == files) << rewording.name;
      EXPECT_EQ(verdicts_of(*reworded), verdicts_of(files)) << files.text << reworded->text;
    }
    EXPECT_GT(applied, 0U) << rewording.name;
  }
}

}  // namespace
}  // namespace mltl::test
