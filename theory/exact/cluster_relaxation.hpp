// The series of the energy as a function of the clause clock τ.
#pragma once

#include <vector>

#include "theory/exact/cluster_chain.hpp"

namespace satdyn::theory {

/// By uniformisation: a Poisson clock ticks faster than any state is left, and the coefficients
/// after each tick are computed once, when first needed. The chain must outlive this.
class ClusterRelaxation {
 public:
  ClusterRelaxation(const ClusterChain& chain, int threads);

  /// The latest τ that takes no more than seconds.
  double horizon() const { return horizon_; }

  /// The coefficients of E/M.
  std::vector<double> energy(double tau);
  /// The coefficients of the steps per clause so far: the integral of the energy.
  std::vector<double> elapsed(double tau);

 private:
  void tick();
  std::vector<double> sum_over_ticks(const std::vector<double>& shares);

  const ClusterChain& chain_;
  int threads_;
  double tick_rate_ = 0;
  double horizon_ = 0;
  std::vector<Precise> energies_;             // the mean, from each state, after the last tick
  std::vector<std::vector<double>> history_;  // [tick][power]
  bool died_out_ = false;
};

}  // namespace satdyn::theory
