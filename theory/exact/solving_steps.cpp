// The mean time T from each unsolved state obeys 1 + (mean change of T in a step) = 0.
#include "theory/exact/solving_steps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include <Eigen/IterativeLinearSolvers>

#include "theory/exact/elimination.hpp"

namespace satdyn::theory {
namespace {
class JumpOperator;
}  // namespace
}  // namespace satdyn::theory

/// Lets Eigen's iterative solvers take an operator that stores no matrix.
template <>
struct Eigen::internal::traits<satdyn::theory::JumpOperator> : traits<SparseMatrix<double>> {};

namespace satdyn::theory {
namespace {

using Eigen::VectorXd;

constexpr double kUnknown = std::numeric_limits<double>::infinity();
constexpr double kTolerance = 1e-11;
/// Elimination comes first up to this many unsolved states, and is the last resort up to the next.
constexpr std::size_t kQuickElimination = 1024;
constexpr std::size_t kMaxElimination = 8192;

/// 1 − P for the chain that skips the steps in which nothing flips. Waiting, however long, then
/// does not slow the solver.
class JumpOperator : public Eigen::EigenBase<JumpOperator> {
 public:
  using Scalar = double;
  using RealScalar = double;
  using StorageIndex = int;
  enum { ColsAtCompileTime = Eigen::Dynamic, MaxColsAtCompileTime = Eigen::Dynamic };

  explicit JumpOperator(const AssignmentChain& chain) : chain_(chain), waits_(rows()) {
    for (std::size_t state = 0; state < chain.size(); ++state) {
      const auto flips = chain.flips(state);
      const double leave = std::accumulate(flips.begin(), flips.end(), 0.0);
      waits_[static_cast<Eigen::Index>(state)] = leave > 0 ? 1 / leave : 0;
    }
  }

  Eigen::Index rows() const { return static_cast<Eigen::Index>(chain_.size()); }
  Eigen::Index cols() const { return rows(); }
  /// The mean steps until each state is left; 0 for a solution.
  const VectorXd& waits() const { return waits_; }

  VectorXd operator*(const VectorXd& f) const {
    VectorXd change(rows());
    chain_.mean_change({f.data(), chain_.size()}, {change.data(), chain_.size()});
    change.array() *= -waits_.array();
    return change;
  }

 private:
  const AssignmentChain& chain_;
  VectorXd waits_;
};

/// BiCGSTAB with iterative refinement. A residual of at most ε times the wait in every state
/// bounds the relative error by ε. The corrections are never summed state by state, since a
/// rounded T would leave a residual of its own.
Estimate by_iteration(const AssignmentChain& chain) {
  constexpr int kMaxPasses = 8;
  const JumpOperator jumps(chain);
  Eigen::BiCGSTAB<JumpOperator, Eigen::IdentityPreconditioner> solver(jumps);
  solver.setTolerance(1e-7).setMaxIterations(1000);
  VectorXd residual = jumps.waits();
  double steps = 0;
  Estimate best{0, kUnknown};
  for (int pass = 0; pass < kMaxPasses; ++pass) {
    VectorXd correction = solver.solve(residual);
    if (!correction.allFinite()) correction = residual;  // a plain step gets past a breakdown
    residual -= jumps * correction;
    steps += chain.mean_at_start({correction.data(), chain.size()});
    const double bound = (residual.array().abs() / jumps.waits().array().max(1)).maxCoeff();
    const double error = bound < 1 ? steps * bound / (1 - bound) : kUnknown;
    if (error < best.error) best = {steps, error};
    if (bound < kTolerance) break;
  }
  return best;
}

/// In order of Hamming weight, which keeps the matrix banded.
Estimate by_elimination(const AssignmentChain& chain, std::vector<std::size_t> unsolved) {
  std::ranges::stable_sort(unsolved, {}, [](std::size_t state) { return std::popcount(state); });
  std::vector<std::size_t> row(chain.size());
  for (std::size_t i = 0; i < unsolved.size(); ++i) row[unsolved[i]] = i;
  std::vector<TransientState> states(unsolved.size(), {std::vector<double>(unsolved.size()), 0, 1});
  for (const std::size_t state : unsolved) {
    TransientState& from = states[row[state]];
    for (std::size_t i = 0; i < chain.variables(); ++i) {
      const std::size_t to = AssignmentChain::neighbour(state, i);
      (chain.energy()[to] > 0 ? from.rates[row[to]] : from.exit_rate) += chain.flips(state)[i];
    }
  }
  const auto cost = cost_to_absorption(std::move(states));
  if (!cost) return {0, kUnknown};
  std::vector<double> steps(chain.size());
  for (const std::size_t state : unsolved) steps[state] = (*cost)[row[state]];
  return {chain.mean_at_start(steps), 0};
}

}  // namespace

Estimate solving_steps(const AssignmentChain& chain) {
  std::vector<std::size_t> unsolved;
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (chain.energy()[state] > 0) unsolved.push_back(state);
  }
  if (unsolved.size() > kQuickElimination) {
    const Estimate steps = by_iteration(chain);
    if (steps.error <= 1e-8 * steps.value || unsolved.size() > kMaxElimination) return steps;
  }
  return by_elimination(chain, std::move(unsolved));
}

}  // namespace satdyn::theory
