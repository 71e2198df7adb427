#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "oracle/fast/circuit.hpp"
#include "oracle/logic/dag.hpp"
#include "oracle/logic/semantics.hpp"

namespace mltl {

/// A family of traces as a circuit: cells, and perhaps the length, are inputs.
class SymbolicTrace {
 public:
  /// The traces of `length` states that start with `known`, but for the cells that are true in
  /// `unassigned`.
  explicit SymbolicTrace(std::size_t length, Trace known = {}, Trace unassigned = {});
  /// All traces of `shortest` to `longest` states.
  static SymbolicTrace between(std::size_t shortest, std::size_t longest);

  Circuit& circuit() { return circuit_; }
  std::size_t longest() const { return longest_; }
  /// That the trace has a state at `position`.
  Literal exists(std::size_t position) const;
  /// The value of an atom in a state, if that state exists.
  Literal cell(const std::string& atom, std::size_t position);

  /// That the formula holds, for each of the positions, none of which is past `longest()`.
  /// It takes a few gates for each subformula and position, whatever the widths of the windows.
  std::vector<Literal> unroll(const Formula& formula, Semantics semantics, Range positions);
  Literal unroll(const Formula& formula, Semantics semantics) {
    return unroll(formula, semantics, {0, 0}).front();
  }

  /// Calls `visit(atom, position, input)` for each cell that became an input.
  void each_input(const std::function<void(const std::string&, std::size_t, Literal)>& visit) const;
  /// The member of the family that an assignment picks.
  Trace read(const std::function<bool(Literal)>& value) const;

 private:
  std::vector<Literal> atom_row(const std::string& atom, Range positions);

  Circuit circuit_;
  std::size_t shortest_;
  std::size_t longest_;
  Trace known_;
  Trace unassigned_;
  std::vector<Literal> exists_;
  std::map<std::string, std::unordered_map<std::size_t, Literal>> inputs_;
};

}  // namespace mltl
