#include "adapters/r2u2/bulk.hpp"

#include <map>

#include "adapters/r2u2/c2po.hpp"

namespace mltl {
namespace {

class BulkAsker {
 public:
  BulkAsker(std::span<const Question> questions, const BulkCall& call)
      : first_(questions.data()), call_(call), answers_(questions.size()) {}

  void ask(std::span<const Question* const> some) {
    BulkResult result =
        NoAnswer{NoAnswer::Why::NotRun, {}, "too many formulas of its file stop the compiler"};
    if (failures_left_ > 0) {
      std::string text;
      for (const Question* question : some)
        text += r2u2_line(question->formula, question->spellings);
      result = call_(text, some);
    }
    const auto* none = std::get_if<NoAnswer>(&result);
    // Each half of a file that ran out of time might be waited for again.
    if (none != nullptr && none->why != NoAnswer::Why::NotRun && some.size() > 1) {
      ask(some.first(some.size() / 2));
      return ask(some.subspan(some.size() / 2));
    }
    if (none != nullptr && failures_left_ > 0) --failures_left_;
    for (std::size_t i = 0; i < some.size(); ++i)
      answers_.at(static_cast<std::size_t>(some[i] - first_)) =
          none != nullptr ? Answer(*none) : std::move(std::get<1>(result).at(i));
  }

  std::vector<Answer> answers() { return std::move(answers_); }

 private:
  const Question* first_;
  const BulkCall& call_;
  std::vector<Answer> answers_;
  /// Reaching one culprit takes a dozen compiles.
  int failures_left_ = 6;
};

}  // namespace

std::vector<Answer> ask_in_bulk(std::span<const Question> questions, const BulkCall& call) {
  std::map<std::pair<std::vector<std::string>, bool>, std::vector<const Question*>> files;
  for (const Question& question : questions)
    files[{question.options, has_past(question.formula)}].push_back(&question);
  BulkAsker asker(questions, call);
  for (const auto& [key, some] : files) asker.ask(some);
  return asker.answers();
}

}  // namespace mltl
