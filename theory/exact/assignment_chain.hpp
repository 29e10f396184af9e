// One step of a search, as a Markov chain on all 2^N assignments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "theory/exact/master_equation.hpp"

namespace satdyn::theory {

/// Bit i of a state is the value of variable i. A state that no run reaches is given no energy and
/// no moves, like a solution.
class AssignmentChain {
 public:
  AssignmentChain(const solvers::Formula& formula, const solvers::Weight& weight,
                  const solvers::Assignment* start, int threads);

  std::size_t variables() const { return variables_; }
  std::size_t size() const { return energy_.size(); }
  Fate fate() const { return fate_; }
  std::uint32_t ground_state() const { return ground_state_; }
  const std::vector<double>& energy() const { return energy_; }
  /// The probability that a step flips each variable.
  std::span<const double> flips(std::size_t state) const {
    return {flips_.data() + state * variables_, variables_};
  }
  static std::size_t neighbour(std::size_t state, std::size_t variable) {
    return state ^ (std::size_t{1} << variable);
  }

  /// Writes the mean change of f in one step from each state. It sums differences of f, which
  /// stays accurate where f is huge and nearly level.
  void mean_change(std::span<const double> f, std::span<double> change) const;

  double start_chance(std::size_t state) const;
  double mean_at_start(std::span<const double> f) const;

 private:
  void for_each_block(const std::function<void(std::size_t begin, std::size_t end)>& body) const;
  std::vector<bool> spread(std::vector<std::size_t> seeds, bool forwards) const;
  Fate find_fate() const;
  void drop_unreachable(std::size_t start);

  std::size_t variables_;
  int threads_;
  std::optional<std::size_t> start_;
  std::vector<double> energy_;
  std::vector<double> flips_;
  std::uint32_t ground_state_ = 0;
  Fate fate_ = Fate::kSolves;
};

}  // namespace satdyn::theory
