#include "adapters/adapter.hpp"

namespace mltl {

std::vector<Answer> Adapter::ask(std::span<const Question> questions, const Patience& patience) {
  std::vector<Answer> answers;
  answers.reserve(questions.size());
  for (const Question& question : questions) answers.push_back(ask_alone(question, patience));
  return answers;
}

std::variant<NoAnswer, std::string> Adapter::monitor_spec(const SpecCall& /*call*/,
                                                          const Patience& /*patience*/) {
  return unsupported("the tool takes no whole specification");
}

Budget Adapter::budget(const Patience& patience, double weight) const {
  return {patience.learnt ? pace_.limit(weight, patience.limit) : patience.limit, patience.stop,
          memory_};
}

Budget Adapter::generous_budget(const Patience& patience) const {
  return {std::max(patience.limit, Seconds(30)), patience.stop, memory_};
}

Ending Adapter::run_timed(const Command& command, const Budget& budget, double weight) {
  const auto start = Clock::now();
  Ending ending = run(command, budget);
  if (ending.succeeded()) pace_.observe(since(start), weight);
  return ending;
}

}  // namespace mltl
