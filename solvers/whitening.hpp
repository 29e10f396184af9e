// Whitening, as in Alava et al., PNAS 105, 15253 (2008).
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "solvers/formula/formula.hpp"
#include "solvers/formula/occurrences.hpp"

namespace satdyn::solvers {

struct Whitening {
  static constexpr std::uint32_t kInCore = std::numeric_limits<std::uint32_t>::max();

  std::vector<std::uint32_t> depth;  // the round, from 0, that whitens each variable, or kInCore
  std::uint32_t core_size = 0;       // variables that never turn white
  std::optional<double> awd;         // the mean depth; absent if there is a core
  double safe_fraction = 1;  // of all M clauses: tautologies and those with 2+ true literals
  std::uint64_t energy = 0;  // unsatisfied clauses, which start white

  bool white() const { return core_size == 0; }
};

/// Whitens any number of assignments of one formula, each in time linear in its size. The formula
/// must outlive it. It keeps its working memory between calls, so each thread needs its own.
class Whitener {
 public:
  /// Throws InputError for XOR clauses.
  explicit Whitener(const Formula& formula);
  explicit Whitener(Formula&&) = delete;

  Whitening operator()(const Assignment& assignment);

 private:
  void find_supporters(const Assignment& assignment, Whitening& result);

  const Formula* formula_;
  Occurrences occurrences_;
  std::vector<Variable> supporter_;      // the one true variable of each clause not yet white
  std::vector<std::uint32_t> supports_;  // how many such clauses each variable has
  std::vector<Variable> queue_;
};

inline Whitening whiten(const Formula& formula, const Assignment& assignment) {
  return Whitener(formula)(assignment);
}

}  // namespace satdyn::solvers
