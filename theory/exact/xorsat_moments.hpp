// Where the annealed average holds for random XORSAT (Semerjian and Monasson, appendix C). Both
// curves are energies per clause, from 0 to 1/2, and throw InputError unless K ≥ 1 and α ≥ 0.
#pragma once

namespace satdyn::theory {

/// φ1: below it there are almost surely no assignments. It is 0 up to α = 1, for any K.
double first_moment_energy(double alpha);

/// φ2: above it the number of assignments of each energy is close to its mean.
double second_moment_energy(int k, double alpha);

}  // namespace satdyn::theory
