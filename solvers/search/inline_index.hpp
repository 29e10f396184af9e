#pragma once

#include <cstdint>

#include "solvers/formula/formula.hpp"
#include "solvers/search/buffer.hpp"

namespace satdyn::solvers {

/// The layout of a 2-SAT or 3-SAT formula. Each literal has a list of its occurrences,
/// and an occurrence is the clause's other K − 1 literals. So all that a step needs to know about a
/// variable comes from one stretch of memory and the assignment, with no count kept per clause.
/// From K = 4 on the lists would be so long that counts are as quick, in half the memory.
struct InlineIndex {
  static bool suits(const Formula& formula);
  explicit InlineIndex(const Formula& formula);

  int k;
  std::uint32_t variables;
  std::size_t clauses;
  Buffer<std::uint32_t> bounds;  // by literal code, in occurrences; the next entry is the end
  Buffer<std::uint32_t> lists;   // literal codes
};

}  // namespace satdyn::solvers
