// The mean cost that a small Markov chain runs up before it is absorbed.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace satdyn::theory {

/// `Real` is double or long double.
template <class Real>
struct TransientState {
  std::vector<Real> rates;  // to each transient state; that to itself is ignored
  Real exit_rate = 0;       // to absorption
  Real cost_rate = 0;
};

/// The mean cost from each state, or nothing if absorption is not certain. The elimination of
/// Grassmann, Taksar and Heyman never subtracts, so the result is good to rounding however slow the
/// chain is. It is fastest if states that lead to each other are close in the list.
template <class Real>
std::optional<std::vector<Real>> cost_to_absorption(std::vector<TransientState<Real>> states);

}  // namespace satdyn::theory
