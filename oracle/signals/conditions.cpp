#include "oracle/signals/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mltl {
namespace {

std::vector<std::uint32_t> needed_terms(const Spec& spec) {
  std::vector<std::uint32_t> roots;
  for (const auto& [name, term] : spec.conditions) roots.push_back(term);
  return cone_of(spec.terms, roots);
}

/// Writes the truths into bits that are still false, from `first` on. Returns whether none is open.
bool pack(std::span<const double> truths, Bits& bits, std::size_t first) {
  // Four times a truth is 0 or 4, or if it is open 1 or 3.
  Word quarters_seen = 0;
  for (std::size_t i = 0; i < truths.size();) {
    const std::size_t offset = (first + i) % 64;
    const std::size_t count = std::min(64 - offset, truths.size() - i);
    Word word = 0;
    for (const double truth : truths.subspan(i, count)) {
      const auto quarters = static_cast<Word>(static_cast<int>(4 * truth));
      word = word << 1U | quarters >> 2U;
      quarters_seen |= quarters;
    }
    bits.data()[(first + i) / 64] |= word << (64 - offset - count);
    i += count;
  }
  return quarters_seen % 2 == 0;
}

void mark_open(Bits& open, std::size_t first, std::size_t end) {
  open.resize(std::max(open.size(), end));
  open.fill(first, end, true);
}

}  // namespace

TermMachine::TermMachine(const Spec& spec)
    : spec_(spec), cone_(needed_terms(spec)), slot_of_(spec.terms.size()) {
  constexpr std::size_t cached_values = 1U << 15U;
  capacity_ = std::clamp<std::size_t>(cached_values / (cone_.size() + 1), 8, 512);
  buffer_.resize(cone_.size() * capacity_);
  for (std::size_t slot = 0; slot < cone_.size(); ++slot) {
    slot_of_[cone_[slot]] = slot;
    std::fill_n(&buffer_[slot * capacity_], capacity_, spec.terms[cone_[slot]].value);
  }
}

void TermMachine::run(const SignalRows& rows, std::span<const std::size_t> picked,
                      std::span<const double> positions) {
  for (const std::uint32_t place : cone_) {
    const Term& term = spec_.terms[place];
    const std::span out(&buffer_[slot_of_[place] * capacity_], picked.size());
    if (term.form == Form::Name) {
      const std::vector<double>& column = rows.columns[term.left];
      std::transform(picked.begin(), picked.end(), out.begin(),
                     [&](std::size_t row) { return column[row]; });
    } else if (term.form == Form::Tau) {
      std::copy(positions.begin(), positions.end(), out.begin());
    } else if (term.form == Form::Prev) {
      double& last = remembered_.try_emplace(place, *values(term.left)).first->second;
      out[0] = std::exchange(last, values(term.right)[out.size() - 1]);
      std::copy_n(values(term.right), out.size() - 1, out.begin() + 1);
    } else if (term.has_operands()) {
      compute(term, values(term.left), values(term.right), out);
      // A count is open because a comparison is, and stops no monitor.
      for (std::size_t i = 0;
           term.operand_type == Scalar::Int && term.type == Scalar::Int && i < out.size(); ++i) {
        if (std::isnan(out[i]) && !std::isnan(values(term.left)[i] + values(term.right)[i]))
          undefined_at_ =
              std::min(undefined_at_.value_or(SIZE_MAX), static_cast<std::size_t>(positions[i]));
      }
    }
  }
}

TraceLowering::TraceLowering(const Spec& spec) : spec_(spec), by_row_(spec) {
  for (const auto& [name, term] : spec.conditions) columns_.push_back({term, Bits(), Bits()});
  if (std::any_of(spec.terms.begin(), spec.terms.end(), [](const Term& term) {
        return term.form == Form::Prev || term.form == Form::Tau;
      }))
    by_position_.emplace(spec);
}

void TraceLowering::add_by_row(const SignalRows& rows) {
  std::vector<std::size_t> picked;
  std::vector<double> ends;
  for (std::size_t row = 0; row < rows.count;) {
    const std::size_t first = size_;
    picked.clear();
    ends.clear();
    for (; row < rows.count && picked.size() < by_row_.capacity(); ++row) {
      size_ += rows.spans.empty() ? 1 : rows.spans[row];
      picked.push_back(row);
      ends.push_back(static_cast<double>(size_ - 1));
    }
    by_row_.run(rows, picked, ends);
    for (Column& column : columns_) {
      column.values.resize(size_);
      const std::span truths(by_row_.values(column.term), picked.size());
      if (rows.spans.empty() && pack(truths, column.values, first)) continue;
      for (std::size_t i = 0, t = first; i < picked.size(); ++i) {
        const std::size_t end = rows.spans.empty() ? t + 1 : t + rows.spans[picked[i]];
        column.values.fill(t, end, truths[i] >= open_true);
        if (is_open_truth(truths[i])) mark_open(column.open, t, end);
        t = end;
      }
    }
  }
}

void TraceLowering::add_by_position(const SignalRows& rows, std::size_t first) {
  std::vector<std::size_t> picked;
  std::vector<double> positions;
  for (std::size_t row = 0, row_end = first + rows.spans[0]; by_position_ && first < size_;
       first += picked.size()) {
    picked.clear();
    positions.clear();
    for (std::size_t t = first; t < size_ && picked.size() < by_position_->capacity(); ++t) {
      if (t == row_end) row_end += rows.spans[++row];
      picked.push_back(row);
      positions.push_back(static_cast<double>(t));
    }
    by_position_->run(rows, picked, positions);
    for (Column& column : columns_) {
      const double* truths = by_position_->values(column.term);
      for (std::size_t i = 0, t = first; i < picked.size(); ++i, ++t) {
        if (is_open_truth(truths[i]) || (truths[i] == 1) != column.values[t])
          mark_open(column.open, t, t + 1);
        column.values.set(t, truths[i] >= open_true);
      }
    }
  }
}

void TraceLowering::add(const SignalRows& rows) {
  const std::size_t first = size_;
  add_by_row(rows);
  if (!rows.spans.empty()) add_by_position(rows, first);
}

LoweredTrace TraceLowering::finish() {
  LoweredTrace lowered{Trace(size_), Trace(size_), by_row_.undefined_at()};
  auto column = columns_.begin();
  for (const auto& [name, term] : spec_.conditions) {
    lowered.trace.column(name) = std::move(column->values);
    if (column->open.size() > 0) lowered.open.column(name) = column->open.slice(0, size_);
    ++column;
  }
  return lowered;
}

LoweredTrace lower_trace(const TraceText& trace, const Spec& spec) {
  TraceLowering lowering(spec);
  read_signals(trace, spec, [&](const SignalRows& rows) { lowering.add(rows); });
  return lowering.finish();
}

}  // namespace mltl
