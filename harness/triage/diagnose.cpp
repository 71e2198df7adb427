#include "harness/triage/diagnose.hpp"

#include <algorithm>

#include "corpus/generate/sites.hpp"
#include "corpus/shrink/shrink_steps.hpp"
#include "corpus/store/cause.hpp"
#include "harness/triage/misreading.hpp"
#include "oracle/logic/dag.hpp"

namespace mltl {
namespace {

std::vector<Question> probes_of(const Question& question, const Formula& formula) {
  std::vector<Question> probes{question};
  probes[0].formula = formula;
  if (question.claim == Claim::Generate)
    probes[0].length = std::max<std::uint64_t>(question.length, formula.complen() + 2);
  if (!takes_trace(question.claim)) return probes;
  for (Question& probe : with_fresh_traces(question, formula, 32))
    probes.push_back(std::move(probe));
  return probes;
}

/// One verdict fits many misreadings by chance, so one must explain the answers on many traces.
std::string find_explanation(Examiner& examiner, const Question& question) {
  const std::vector<Question> probes = probes_of(question, question.formula);
  const std::vector<Examined> results = examiner.examine(probes, Wait::Learnt);
  if (results.front().failure() == nullptr) return {};
  const unsigned present = question.formula.ops() & temporal_ops;
  for (const Misreading& misreading : misreadings()) {
    for (unsigned ops = present; ops != 0; ops = (ops - 1) & present) {
      std::size_t i = 0;
      while (i < probes.size() && explains(misreading, ops, probes[i], results[i].answer,
                                           examiner.abilities().semantics))
        ++i;
      if (i == probes.size()) return std::string(misreading.name);
    }
  }
  return {};
}

bool fails_alike(Examiner& examiner, const Case& finding, Op op) {
  const Question& question = finding.question;
  const Formula spare = Formula::atom(numbered_atom(column_count(question.formula)));
  // A fault of F[0,0] may need a wider window to show in U.
  for (const std::uint64_t wider : {0, 1}) {
    const Formula formula = transform(question.formula, [&](const Formula& node) {
      return is_temporal(node.op())
                 ? with_interval(with_op(node, op, spare),
                                 {node.interval().lower, node.interval().upper + wider})
                 : node;
    });
    const std::vector<Question> probes = probes_of(question, formula);
    const std::size_t step = examiner.abilities().batches_pay ? probes.size() : 1;
    for (std::size_t i = 0; i < probes.size(); i += step) {
      for (const Examined& result :
           examiner.examine(std::span(probes).subspan(i, step), Wait::Learnt)) {
        if (result.failure() != nullptr && result.failure()->family() == finding.failure.family())
          return true;
      }
    }
  }
  return false;
}

}  // namespace

Question with_option(Question question, const std::string& option) {
  if (!question.has_option(option)) question.options.push_back(option);
  return question;
}

void diagnose(Examiner& examiner, Case& finding) {
  const Question& question = finding.question;
  const Abilities& abilities = examiner.abilities();
  Diagnosis& diagnosis = finding.diagnosis;
  for (const std::string& remedy : abilities.remedies) {
    if (!question.has_option(remedy) &&
        std::holds_alternative<Agree>(
            examiner.examine(with_option(question, remedy), Wait::Learnt).outcome))
      diagnosis.remedies.push_back(remedy);
  }
  if (abilities.slow || is_cured_by_resources(finding) || question.spellings != 0) return;
  if (finding.failure.kind == Kind::Wrong && finding.failure.detail != detail_text::contradiction)
    diagnosis.misreading = find_explanation(examiner, question);
  if ((faulty_ops(finding) & temporal_ops) == 0) return;
  diagnosis.every_operator = std::all_of(operators.begin(), operators.end(), [&](Op op) {
    return !is_temporal(op) || (question.formula.ops() & op_bit(op)) != 0 ||
           fails_alike(examiner, finding, op);
  });
}

}  // namespace mltl
