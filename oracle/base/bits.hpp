#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace mltl {

using Word = std::uint64_t;
inline constexpr Word all_bits = ~Word{0};

/// The first `count` positions of a word, for a count of at most 64.
constexpr Word leading_bits(std::size_t count) { return count == 0 ? 0 : all_bits << (64 - count); }

/// One truth value a position. Position 0 is the highest bit of word 0: information flows from
/// later positions to earlier ones, and in this order an addition's carry runs the same way.
/// There is always room for the position after the last, and unused bits are 0.
class Bits {
 public:
  explicit Bits(std::size_t size = 0, bool value = false);

  std::size_t size() const { return size_; }
  bool operator[](std::size_t i) const { return ((words_[i / 64] >> (63 - i % 64)) & 1U) != 0; }
  void set(std::size_t i, bool value) {
    const Word bit = Word{1} << (63 - i % 64);
    words_[i / 64] = value ? words_[i / 64] | bit : words_[i / 64] & ~bit;
  }
  /// Sets the positions from `first` up to `end`, as far as they exist.
  void fill(std::size_t first, std::size_t end, bool value);
  /// Cuts, or extends with false.
  void resize(std::size_t size);
  /// `count` positions from `first` on; those past the end are false.
  Bits slice(std::size_t first, std::size_t count) const;
  /// The same values from the last to the first.
  Bits reversed() const;
  std::size_t count() const;
  /// The first position from `from` on that has this value, or else `size()`.
  std::size_t find(bool value, std::size_t from = 0) const;

  std::size_t word_count() const { return words_.size(); }
  const Word* data() const { return words_.data(); }
  /// After writing whole words, call `resize(size())` to clear the unused bits.
  Word* data() { return words_.data(); }

  friend bool operator==(const Bits&, const Bits&) = default;
  /// Position by position. The operands must have one size.
  friend Bits operator&(Bits a, const Bits& b);
  friend Bits operator|(Bits a, const Bits& b);
  friend Bits operator^(Bits a, const Bits& b);
  friend Bits operator~(Bits a);

 private:
  std::size_t size_ = 0;
  std::vector<Word> words_;
};

}  // namespace mltl
