#pragma once

#include "theory/exact/assignment_chain.hpp"

namespace satdyn::theory {

/// The mean number of steps to a solution, for a chain whose fate is to solve. The error is
/// infinite if nothing is known.
Estimate solving_steps(const AssignmentChain& chain);

}  // namespace satdyn::theory
