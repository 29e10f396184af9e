#pragma once

#include "theory/exact/assignment_chain.hpp"

namespace satdyn::theory {

/// The mean number of steps to a solution, for a chain whose fate is to solve. The error is
/// infinite if nothing is known.
Estimate solving_steps(const AssignmentChain& chain);

/// Two of the methods that it picks from. Elimination is for a few thousand states at most.
Estimate steps_by_elimination(const AssignmentChain& chain);
Estimate steps_by_aggregation(const AssignmentChain& chain);

}  // namespace satdyn::theory
