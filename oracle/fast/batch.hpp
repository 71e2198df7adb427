#pragma once

#include <span>
#include <string>
#include <vector>

#include "oracle/fast/circuit.hpp"
#include "oracle/fast/kernels.hpp"
#include "oracle/logic/semantics.hpp"

namespace mltl {

/// Runs one output of a circuit on many assignments at once, one a bit.
class Simulator {
 public:
  Simulator(const Circuit& circuit, Literal root, Isa isa = best_isa());

  /// The inputs that the output depends on.
  const std::vector<Literal>& inputs() const { return inputs_; }
  /// `rows[i]` holds the values of `inputs()[i]`, in as many words as `out` has.
  void run(std::span<const Word* const> rows, std::span<Word> out);

 private:
  const Kernels* kernels_;
  std::vector<Literal> inputs_;
  std::vector<RowGate> gates_;
  Literal root_;
  std::vector<const Word*> rows_;
  std::vector<Word> scratch_;
};

/// Traces of one length, stored cell by cell with one bit a trace.
class TraceBatch {
 public:
  /// Throws std::invalid_argument if the lengths differ.
  TraceBatch(std::vector<std::string> atoms, std::span<const Trace> traces);

  const std::vector<std::string>& atoms() const { return atoms_; }
  std::size_t length() const { return length_; }
  std::size_t size() const { return size_; }
  const Bits& cell(std::size_t atom, std::size_t position) const {
    return cells_[atom * length_ + position];
  }

 private:
  std::vector<std::string> atoms_;
  std::size_t length_;
  std::size_t size_;
  std::vector<Bits> cells_;
};

/// Evaluates a formula on every trace of a batch at once. Use one a thread.
class BatchEvaluator {
 public:
  /// Prepares for batches over these atoms, of this length.
  BatchEvaluator(const Formula& formula, std::vector<std::string> atoms, std::size_t length,
                 Semantics semantics = Semantics::Paper, Isa isa = best_isa());

  /// Whether each trace satisfies the formula. The result is valid until the next call.
  const Bits& holds(const TraceBatch& batch);

 private:
  std::vector<std::string> atoms_;
  std::size_t length_;
  Simulator simulator_;
  std::vector<std::pair<std::size_t, std::size_t>> cells_;
  std::vector<const Word*> rows_;
  Bits verdicts_;
};

}  // namespace mltl
