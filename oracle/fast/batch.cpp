#include "oracle/fast/batch.hpp"

#include <algorithm>
#include <stdexcept>

#include "oracle/fast/symbolic_trace.hpp"

namespace mltl {

Simulator::Simulator(const Circuit& circuit, Literal root, Isa isa)
    : kernels_(&kernels(isa)), root_(root) {
  const std::vector<std::uint32_t> cone = circuit.cone(root);
  std::vector<std::uint32_t> row_of(root / 2 + 1);
  for (const std::uint32_t node : cone) {
    if (!circuit.nodes()[node].is_input()) continue;
    row_of[node] = static_cast<std::uint32_t>(inputs_.size());
    inputs_.push_back(2 * node);
  }
  const auto flip = [](Literal literal) { return literal % 2 == 1 ? all_bits : 0; };
  for (const std::uint32_t node : cone) {
    const Circuit::Gate gate = circuit.nodes()[node];
    if (gate.is_input()) continue;
    row_of[node] = static_cast<std::uint32_t>(inputs_.size() + gates_.size());
    gates_.push_back(
        {row_of[gate.left / 2], row_of[gate.right / 2], flip(gate.left), flip(gate.right)});
  }
  rows_.resize(cone.size());
}

void Simulator::run(std::span<const Word* const> rows, std::span<Word> out) {
  const Word flip = root_ % 2 == 1 ? all_bits : 0;
  if (rows_.empty()) return std::fill(out.begin(), out.end(), flip);
  // The rows of one block should stay in the cache. A short rest joins the block before it.
  const std::size_t block = std::clamp<std::size_t>(8192 / rows_.size(), 8, 64);
  for (std::size_t first = 0, count = 0; first < out.size(); first += count) {
    count = out.size() - first < block + block / 2 ? out.size() - first : block;
    if (scratch_.size() < gates_.size() * count) scratch_.resize(gates_.size() * count);
    for (std::size_t i = 0; i < inputs_.size(); ++i) rows_[i] = rows[i] + first;
    kernels_->simulate(gates_.data(), gates_.size(), rows_.data(), inputs_.size(), scratch_.data(),
                       count);
    std::transform(rows_.back(), rows_.back() + count, out.data() + first,
                   [=](Word word) { return word ^ flip; });
  }
}

TraceBatch::TraceBatch(std::vector<std::string> atoms, std::span<const Trace> traces)
    : atoms_(std::move(atoms)),
      length_(traces.empty() ? 0 : traces.front().size()),
      size_(traces.size()),
      cells_(atoms_.size() * length_, Bits(size_)) {
  for (std::size_t i = 0; i < size_; ++i) {
    if (traces[i].size() != length_)
      throw std::invalid_argument("the traces of a batch must have one length");
    for (std::size_t atom = 0; atom < atoms_.size(); ++atom) {
      const Bits* column = traces[i].find(atoms_[atom]);
      for (std::size_t t = 0; column != nullptr && t < length_; ++t)
        cells_[atom * length_ + t].set(i, (*column)[t]);
    }
  }
}

BatchEvaluator::BatchEvaluator(const Formula& formula, std::vector<std::string> atoms,
                               std::size_t length, Semantics semantics, Isa isa)
    : atoms_(std::move(atoms)), length_(length), simulator_(Circuit(), never) {
  Trace free(length);
  for (const std::string& atom : atoms_) free.column(atom) = Bits(length, true);
  SymbolicTrace trace(length, Trace(length), free);
  const Literal root = trace.unroll(formula, semantics);
  simulator_ = Simulator(trace.circuit(), root, isa);
  const std::vector<Literal>& inputs = simulator_.inputs();
  cells_.resize(inputs.size());
  rows_.resize(inputs.size());
  trace.each_input([&](const std::string& atom, std::size_t position, Literal input) {
    const auto place = std::lower_bound(inputs.begin(), inputs.end(), input);
    if (place == inputs.end() || *place != input) return;
    cells_[place - inputs.begin()] = {
        std::find(atoms_.begin(), atoms_.end(), atom) - atoms_.begin(), position};
  });
}

const Bits& BatchEvaluator::holds(const TraceBatch& batch) {
  if (batch.length() != length_ || batch.atoms() != atoms_)
    throw std::invalid_argument("the batch has other atoms or another length than the evaluator");
  for (std::size_t i = 0; i < cells_.size(); ++i)
    rows_[i] = batch.cell(cells_[i].first, cells_[i].second).data();
  verdicts_.resize(batch.size());
  simulator_.run(rows_, {verdicts_.data(), (batch.size() + 63) / 64});
  verdicts_.resize(batch.size());
  return verdicts_;
}

}  // namespace mltl
