#pragma once

#include <cstdint>

#include "solvers/formula/formula.hpp"
#include "solvers/search/buffer.hpp"

namespace satdyn::solvers {

/// The most cache lines of one variable's lists that a search fetches ahead.
inline constexpr std::size_t kMaxPrefetchLines = 32;

/// The layout of a K-SAT formula with short clauses. Each literal has a list of its occurrences,
/// and an occurrence is the clause's other K − 1 literals. So all that a step needs to know about a
/// variable comes from one stretch of memory and the assignment, with no count kept per clause.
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
