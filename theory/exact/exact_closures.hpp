// The predictions of e(t) that are exact in some limit, as rows of the table of closures.
#pragma once

#include <optional>
#include <string>

#include "theory/closures/closure.hpp"

namespace satdyn::theory {

/// The master equation of a small formula, or the ensemble at K = 1.
Closure exact_closure();
Closure cluster_closure();
Closure large_k_closure();

/// Set unless the model is the random walk, started uniformly on plain random K-SAT or K-XORSAT.
std::optional<std::string> random_walk_obstacle(const Model& model);

/// Whether clauses are long enough for the limit of large K to be worth showing unasked.
bool has_large_k(const Model& model);

}  // namespace satdyn::theory
