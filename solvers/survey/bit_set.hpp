#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace satdyn::solvers {

/// A set of indices that is filled without branches and emptied in order.
class BitSet {
 public:
  explicit BitSet(std::size_t size) : words_(size / 64 + 1) {}

  void insert_if(bool condition, std::uint32_t index) {
    words_[index / 64] |= static_cast<std::uint64_t>(condition) << (index % 64);
  }
  void insert(std::uint32_t index) { insert_if(true, index); }
  void erase(std::uint32_t index) { words_[index / 64] &= ~(std::uint64_t{1} << (index % 64)); }
  /// Also inserts indices past the size, so only a masked `drain` may follow.
  void fill() { std::fill(words_.begin(), words_.end(), ~std::uint64_t{0}); }

  /// Moves all indices, or those that are also in `mask`, to `indices` in increasing order.
  void drain(std::vector<std::uint32_t>& indices) { drain(indices, *this); }
  void drain(std::vector<std::uint32_t>& indices, const BitSet& mask) {
    indices.clear();
    for (std::uint32_t i = 0; i < words_.size(); ++i) {
      std::uint64_t word = words_[i] & mask.words_[i];
      for (words_[i] ^= word; word != 0; word &= word - 1) {
        indices.push_back(64 * i + static_cast<std::uint32_t>(std::countr_zero(word)));
      }
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace satdyn::solvers
