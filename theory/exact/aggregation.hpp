// The mean time to absorption of a large chain with deep traps, where Krylov methods stall.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "theory/exact/master_equation.hpp"

namespace satdyn::theory {

/// Transient states, with the moves between them listed by their target.
struct SparseChain {
  std::vector<std::size_t> first_arrival{0};  // of each state, and one past the last
  std::vector<std::uint32_t> origins;
  std::vector<double> rates;
  std::vector<double> exit_rates;
  std::vector<double> start;  // the probability of starting in each state

  std::size_t size() const { return start.size(); }

  /// Calls visit(origin, rate) for each move into `state`.
  template <class Visit>
  void for_each_arrival(std::size_t state, Visit visit) const {
    for (std::size_t a = first_arrival[state]; a < first_arrival[state + 1]; ++a)
      visit(origins[a], rates[a]);
  }
};

/// Multilevel aggregation and disaggregation, for the mean time spent in each state. It
/// never subtracts, so its precision does not depend on the time. The error is estimated from the
/// rate of convergence. Absorption must be certain.
Estimate time_to_absorption(const SparseChain& chain);

}  // namespace satdyn::theory
