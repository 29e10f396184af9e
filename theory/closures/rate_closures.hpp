// The closures that are rate equations, each defined in the file of its name, and the conditions
// that they share.
#pragma once

#include <optional>
#include <string>

#include "theory/closures/closure.hpp"

namespace satdyn::theory {

Closure energy_closure();
Closure types_closure();
Closure degree_closure();
Closure makebreak_closure();
Closure cda_closure();
Closure cme_closure();

/// Set if the rule has no weight ω.
std::optional<std::string> rule_obstacle(const Model& model);

/// Set unless the model is a rule with an ω, started uniformly on plain random K-SAT or K-XORSAT,
/// with K and `mean_breaks` within these limits.
std::optional<std::string> ensemble_obstacle(const Model& model, int max_k, double max_breaks);

/// The obstacle of the two closures that draw their counts from a PoissonEnvironment.
std::optional<std::string> markov_obstacle(const Model& model);
bool markov_is_default(const Model& model);

/// Kfα: a variable's mean break count when all clauses hold. It sets the size of every table.
double mean_breaks(const Model& model);

/// The α at which `mean_breaks` is `breaks`.
double alpha_at_breaks(const Model& model, double breaks);

/// Whether the rule refuses some moves outright. It then stops in local minima, and where it ends
/// depends on the way there.
bool can_freeze(const solvers::Weight& weight);

/// The tolerance asked for, or else `usual`. Throws InputError if it is out of range.
double tolerance_or(const Settings& settings, double usual);

}  // namespace satdyn::theory
