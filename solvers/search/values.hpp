#pragma once

#include <cstdint>
#include <vector>

#include "solvers/formula/formula.hpp"
#include "solvers/support/random.hpp"

namespace satdyn::solvers {

/// The lowest bit of the result says whether the literal of this code is true under `words`.
inline std::uint32_t truth_in_low_bit(const std::uint32_t* words, std::uint32_t code) {
  return (words[code >> 6U] >> ((code >> 1U) & 31U)) ^ code;
}

/// An assignment at one bit a variable, which stays in cache when nothing else does.
class Values {
 public:
  explicit Values(std::uint32_t variables) : variables_(variables), words_(variables / 32 + 1) {}

  std::uint32_t variables() const { return variables_; }
  std::span<std::uint32_t> words() { return words_; }
  std::span<const std::uint32_t> words() const { return words_; }

  bool operator[](Variable variable) const {
    return ((words_[variable / 32] >> (variable % 32)) & 1U) != 0;
  }
  Literal false_literal(Variable variable) const { return {variable, (*this)[variable]}; }
  void flip(Variable variable) { words_[variable / 32] ^= 1U << (variable % 32); }

  void randomize(Random& random) {
    for (std::uint32_t& word : words_) word = static_cast<std::uint32_t>(random.next() >> 32U);
    words_.back() &= (1U << (variables_ % 32)) - 1;
  }

  void assign(const Assignment& assignment) {
    words_.assign(words_.size(), 0);
    for (Variable variable = 0; variable < variables_; ++variable) {
      words_[variable / 32] |= (assignment[variable] != 0 ? 1U : 0U) << (variable % 32);
    }
  }

  Assignment unpack() const {
    Assignment assignment(variables_);
    for (Variable variable = 0; variable < variables_; ++variable) {
      assignment[variable] = (*this)[variable] ? 1 : 0;
    }
    return assignment;
  }

 private:
  std::uint32_t variables_;
  std::vector<std::uint32_t> words_;
};

}  // namespace satdyn::solvers
