// Large deviations of the energy, and the barrier ζ. Units are per variable.
//
//   g(y,t) = ln E[exp(yE)] / N
//   I(e,t) = −ln P(E = eN) / N = max_y [ye − g(y,t)]
//
// The rate function I is not negative, and is 0 at the typical energy. Above α_dyn a run takes
// about exp(Nζ) steps, with ζ = I(0,∞). Semerjian and Monasson's π and ζ̄ are −I and −ζ.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "theory/closures/closure.hpp"

namespace satdyn::theory {

inline constexpr double kStationary = std::numeric_limits<double>::infinity();

/// What to compute besides ζ.
struct BarrierRequest {
  double t = kStationary;
  std::vector<double> tilts{};     // the y at which to give g, from −500 to 500
  std::vector<double> energies{};  // the e at which to give I, from 0 to α
};

/// A value that the method cannot give is absent, and a warning says why.
struct Barrier {
  std::string method;
  /// I(0,t): the barrier if t = ∞, else the cost of solving by t. It is 0 if a typical run has.
  std::optional<double> zeta;
  double typical_energy = 0;
  std::vector<std::optional<double>> g;     // for each tilt
  std::vector<std::optional<double>> rate;  // for each energy
  std::vector<std::string> warnings;
};

struct BarrierMethod {
  std::string_view name;
  std::string_view summary;
  /// Why it does not apply at time t, as a clause that reads well after "does not apply:".
  std::optional<std::string> (*obstacle)(const Model&, double t);
  /// Whether to run it unasked, given that it applies.
  bool (*is_default)(const Model&);
  /// Call through `predict_barrier` below.
  Barrier (*predict)(const Model&, const BarrierRequest&);
};

/// `energy`, `types`, `types-2`, `types-4` and `large-k`.
std::span<const BarrierMethod> barrier_table();

/// Throws UsageError, listing the names, if there is none.
const BarrierMethod& find_barrier_method(std::string_view name);

/// Throws InputError if the method does not apply or the request is out of range.
Barrier predict_barrier(const BarrierMethod& method, const Model& model,
                        const BarrierRequest& request = {});

/// Schöning's bound ln(2 − 2/K) on ζ, or 0 for K = 1. It holds for the random walk, restarted every
/// 3N steps, on any satisfiable formula.
double schoening_bound(int k);

}  // namespace satdyn::theory
