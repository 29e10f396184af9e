// Chooses the length and number of runs that measure a plateau, and makes them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compare/measure/plateau.hpp"
#include "compare/measure/problem.hpp"

namespace satdyn::compare {

struct PlateauEffort {
  double seconds = 0;                 // nominal, of one core
  bool spend_all = false;             // else 64 runs are enough
  std::optional<double> precision{};  // the standard error to aim at, within `seconds`
  std::optional<double> t_max{};
  std::optional<std::size_t> runs{};
};

/// A pilot with its own randomness lengthens the runs until their transient is a small part of
/// them. The runs that give the result are then fixed in advance, so that the choice biases
/// nothing.
std::vector<Plateau> measure_plateaus(std::span<const Problem> problems,
                                      std::span<const PlateauEffort> efforts, Runner& runner);

/// The height at 1/N = 0 from a line through the steady plateaus; nothing with fewer than two.
std::optional<Estimate> extrapolate_plateau(std::span<const double> sizes,
                                            std::span<const Plateau> plateaus);

}  // namespace satdyn::compare
