// The mean solving time of a formula, far beyond what waiting can reach, by multilevel splitting.
//
// A search that restarts whenever it solves finds solutions at the rate 1/(mean solving time),
// exactly (Hill's relation). Forward flux sampling (Allen, Warren and ten Wolde 2005) writes that
// rate as the rate of dips below the plateau, times the chance of getting from each level of energy
// to the next before returning to the plateau. Each level is tried until a fixed number of
// successes, which keeps the estimate unbiased and never dies out (Amrein and Künsch 2011).
#pragma once

#include <optional>
#include <span>

#include "compare/measure/estimate.hpp"
#include "compare/measure/problem.hpp"
#include "compare/measure/run.hpp"

namespace satdyn::compare {

struct SplittingPlan {
  std::size_t successes = 64;   // at each level
  std::uint64_t max_steps = 0;  // for one formula; past it the run counts as cut off
};

/// A run that ends in time counts as solved, and its series holds independent estimates of the
/// rate of solving, per step. Throws InputError for a rule with memory.
Batch splitting_batch(const Problem& problem, const SplittingPlan& plan, std::size_t runs);

/// ln of the mean solving time in steps, from several estimates of one formula's rate. The
/// jackknife takes out the bias of the logarithm.
Estimate log_mean_steps(std::span<const double> rates);

}  // namespace satdyn::compare
