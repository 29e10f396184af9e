#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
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

  /// Moves all indices to `indices`, in increasing order.
  void drain(std::vector<std::uint32_t>& indices) {
    indices.clear();
    for (std::uint32_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = std::exchange(words_[i], 0); word != 0; word &= word - 1) {
        indices.push_back(64 * i + static_cast<std::uint32_t>(std::countr_zero(word)));
      }
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace satdyn::solvers
