// The x-satisfiability probe of Alava et al.: start at a given distance from one solution, and see
// how far from it the search ends.
#pragma once

#include <span>
#include <vector>

#include "compare/measure/problem.hpp"
#include "compare/measure/run.hpp"

namespace satdyn::compare {

/// A batch for each starting distance, as a fraction of N, on the formula of run `formula`. The
/// reference is `Problem::start`, or else the first solution that the algorithm finds. A solved run
/// has the value "distance"; if no reference was found, every run has "no_reference".
std::vector<Batch> distance_batches(const Problem& problem, std::size_t formula,
                                    std::span<const double> distances, std::uint64_t max_steps,
                                    std::size_t runs);

}  // namespace satdyn::compare
