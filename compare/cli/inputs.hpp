// Reads what many commands need out of their options.
#pragma once

#include <string>
#include <vector>

#include "compare/cli/options.hpp"
#include "compare/measure/grid.hpp"
#include "compare/report/units.hpp"

namespace satdyn::compare {

/// The formula of --cnf, with its warnings added to the options'.
solvers::Formula read_formula(Options& options);

/// The rule's parameters as given: the first of each list.
solvers::Parameters rule_parameters(const Options& options);

/// Every combination of --alpha, --n and the one rule parameter that may be a list. N or α is 0
/// if the command has no value for it. With `random`, a seed is chosen if none was given.
Grid read_grid(Options& options, bool random = true);

/// From here on all runs use the formula of the first.
void fix_first_formula(Problem& problem);

/// Throws InputError for units per clause without clauses.
Units read_units(const Options& options, const Problem& problem);

/// When a run is sampled and cut off, in the user's units.
struct Times {
  std::vector<double> samples;
  double t_max;
};
Times read_times(Options& options);

/// Nominal seconds of one core, from --budget and --precision.
double read_budget(Options& options);

std::optional<std::size_t> read_runs(const Options& options);

/// Such as "fms (eta = 0.5) on random 3-SAT, N = 1000, α = 3.7", without what the grid varies.
std::string describe(const Grid& grid, const Options& options);

}  // namespace satdyn::compare
