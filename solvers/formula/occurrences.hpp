#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solvers/formula/formula.hpp"

namespace satdyn::solvers {

/// The indices of the clauses that hold each literal.
class Occurrences {
 public:
  Occurrences() = default;
  explicit Occurrences(const Formula& formula);

  std::span<const std::uint32_t> of(Literal literal) const { return lists(literal.code(), 1); }
  /// With either sign.
  std::span<const std::uint32_t> of(Variable variable) const { return lists(2 * variable, 2); }

 private:
  std::span<const std::uint32_t> lists(std::uint32_t first, std::uint32_t count) const {
    return {clauses_.data() + begins_[first], clauses_.data() + begins_[first + count]};
  }

  std::vector<std::uint32_t> begins_;  // by literal code
  std::vector<std::uint32_t> clauses_;
};

}  // namespace satdyn::solvers
