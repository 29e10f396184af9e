// Reads the user's own curve for `compare --data`.
#pragma once

#include "compare/cli/options.hpp"
#include "compare/measure/problem.hpp"
#include "compare/report/comparison.hpp"

namespace satdyn::compare {

/// All of a comparison but its subject. Warns if the table's start suggests other units.
Comparison read_own_data(Options& options, const Problem& problem);

}  // namespace satdyn::compare
