#pragma once

#include <cstdint>

#include "solvers/formula/formula.hpp"

namespace satdyn::solvers {

inline constexpr int kMaxGeneratedK = 64;

/// Random K-SAT or K-XORSAT: round(αN) independent clauses, each with K distinct variables and
/// fair signs. If planted, each clause is conditioned on holding under one uniform assignment.
struct Ensemble {
  int k = 3;
  std::uint32_t n = 0;
  double alpha = 0;
  bool is_xor = false;
  bool planted = false;

  std::uint64_t clauses() const;
  /// The mean E/N of a uniform assignment.
  double start_energy() const;
};

/// Throws InputError unless formulas of this ensemble exist and are within the limits.
void validate(const Ensemble& ensemble);

/// With one seed, K and N, the formula for a lower α is the start of that for a higher one.
Formula generate(const Ensemble& ensemble, std::uint64_t seed);

/// The solution that `generate` hides in a planted formula of this seed.
Assignment planted_solution(const Ensemble& ensemble, std::uint64_t seed);

Assignment random_assignment(std::uint32_t variables, std::uint64_t seed);

}  // namespace satdyn::solvers
