// The histogram of the energy on the plateau, as a rate function.
#pragma once

#include <vector>

#include "compare/measure/fit.hpp"
#include "compare/measure/plateau.hpp"
#include "compare/measure/problem.hpp"

namespace satdyn::compare {

struct Fluctuations {
  /// x is e, and y is −(1/N) ln of the probability there over that in the fullest bin.
  std::vector<Sample> rate;
  /// N times the variance of e: the inverse curvature of the rate function.
  Estimate scaled_variance;
  std::size_t samples = 0;
};

/// Samples new runs after the transient of a steady `plateau`, each until it solves. With a fresh
/// formula for each run, the histogram includes the scatter between formulas.
Fluctuations measure_fluctuations(const Problem& problem, const Plateau& plateau, double seconds,
                                  Runner& runner);

}  // namespace satdyn::compare
