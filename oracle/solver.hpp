#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <vector>

#include "oracle/circuit.hpp"
#include "oracle/deadline.hpp"

namespace mltl {

enum class Decision : std::uint8_t { No, Yes, Inconclusive };

/// Asks CaDiCaL about a circuit, which may grow between questions. Only the gates that a question
/// depends on are handed over, and a question that constants settle starts no solver.
class Solver {
 public:
  Solver(const Circuit& circuit, Deadline deadline);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Whether all the goals can hold at once.
  Decision solve(std::initializer_list<Literal> goals);
  /// After a Yes: the value of a literal. Inputs that did not matter are false.
  bool value(Literal literal);

 private:
  struct Engine;
  /// Returns false if the deadline passed.
  bool encode(Literal root);
  int variable(Literal literal) const;

  const Circuit& circuit_;
  Deadline deadline_;
  std::unique_ptr<Engine> engine_;
  std::vector<int> variables_;
  int variable_count_ = 0;
  bool has_model_ = false;
  std::vector<bool> values_;
};

}  // namespace mltl
