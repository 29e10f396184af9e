// The exact Markov chain of a search on a small formula (Semerjian and Monasson, equations 2–8).
// Units are steps and numbers of clauses.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solvers/formula/formula.hpp"
#include "solvers/rules/weight.hpp"

namespace satdyn::theory {

inline constexpr std::uint32_t kMaxMasterVariables = 20;

/// Why the formula is too large, as a clause that reads well after "does not apply:".
std::optional<std::string> master_equation_obstacle(const solvers::Formula& formula);

enum class Fate {
  kSolves,         // with probability 1
  kTrapping,       // there are solutions, but a run can get to where it never reaches one
  kUnsatisfiable,  // there are none
};

struct Estimate {
  double value = 0;
  double error = 0;  // rounding aside; infinite if nothing is known
};

class AssignmentChain;

class MasterEquation {
 public:
  /// Starts from `start`, or uniformly if that is null. Throws InputError past the size limit.
  MasterEquation(const solvers::Formula& formula, const solvers::Weight& weight,
                 const solvers::Assignment* start = nullptr, int threads = 1);

  Fate fate() const;
  /// The least E of any assignment.
  std::uint32_t ground_state() const;

  /// The mean of E after each number of steps, which are whole and do not fall. At +∞ it is the
  /// long-run average. Far steps are extrapolated once one mode is left, or else once the work
  /// allowed is spent, and then have an error.
  std::vector<Estimate> mean_energy(std::span<const double> steps) const;

  /// The mean number of steps to a solution; absent unless the fate is to solve.
  std::optional<Estimate> mean_solving_steps() const;

 private:
  std::shared_ptr<const AssignmentChain> chain_;
};

}  // namespace satdyn::theory
