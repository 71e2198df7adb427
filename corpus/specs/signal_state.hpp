#pragma once

#include "corpus/formulas/dice.hpp"
#include "oracle/spec/spec.hpp"

namespace mltl {

/// The values of a specification's signals in one state of a trace that is being made. They are
/// moved to and beside the thresholds of the conditions, to give each the truth that is wanted.
class SignalState {
 public:
  SignalState(const Spec& spec, Dice& dice);

  /// One for each signal.
  const std::vector<double>& values() const { return values_; }

  /// Tries to give a condition this truth. If it has it already and `afresh`, by other values.
  void steer(std::uint32_t condition, bool truth, bool afresh);
  /// Gives one signal some value that matters to a condition.
  void stir();
  /// Moves away from an overflow or a division by zero, as far as a few tries go.
  void avoid_undefined();
  /// Makes this state the previous one.
  void advance();

 private:
  /// A term with all that it depends on.
  struct Cone {
    std::vector<std::uint32_t> terms;
    std::vector<std::uint32_t> signals;
    /// The comparisons of numbers in it.
    std::vector<std::uint32_t> comparisons;
  };

  Cone make_cone(const std::vector<std::uint32_t>& roots) const;
  const Cone& cone(std::uint32_t root);
  void gather_candidates();
  void evaluate(const Cone& cone);
  double beside(std::uint32_t signal, double threshold);
  void move_to_threshold(std::uint32_t comparison);

  const Spec& spec_;
  Dice& dice_;
  std::vector<double> values_;
  /// For each signal, the constants that it is compared with.
  std::vector<std::vector<double>> candidates_;
  std::map<std::uint32_t, Cone> cones_;
  Cone used_;
  Cone int_arithmetic_;
  Cone memory_;
  std::vector<double> results_;
  std::map<std::uint32_t, double> previous_;
  double position_ = 0;
};

}  // namespace mltl
