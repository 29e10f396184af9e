#pragma once

#include "solvers/formula/formula.hpp"

namespace satdyn::solvers {

/// True if a fraction of a second proves the formula unsatisfiable: by elimination on its XOR
/// clauses, or by DPLL on its OR clauses. False proves nothing. It is meant for the small random
/// formulas that have no solution although their α is below the threshold.
bool is_refuted(const Formula& formula);

}  // namespace satdyn::solvers
