// The random walk at large K (Semerjian and Monasson, equations 50–54 and 60). With a = α/α_dyn,
// the energy relaxes exponentially from e(0) towards e(0)(1 − 1/a).
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "theory/closures/poisson_environment.hpp"
#include "theory/closures/rate_closures.hpp"
#include "theory/exact/exact_closures.hpp"

namespace satdyn::theory {
namespace {

double relaxation_rate(const Model& model) { return model.is_xor ? 2 * model.k : model.k; }

Threshold large_k_threshold(const Model& model, const Settings& /*settings*/) {
  Threshold threshold;
  threshold.alpha_dyn = 1 / (relaxation_rate(model) * violation_chance(model.k, model.is_xor));
  return threshold;
}

Prediction predict_large_k(const Model& model, std::span<const double> times,
                           const Settings& /*settings*/) {
  const double rate = relaxation_rate(model);
  const double start = model.alpha * violation_chance(model.k, model.is_xor);
  Prediction prediction;
  prediction.t.assign(times.begin(), times.end());
  for (const double t : times)
    prediction.e.push_back(std::max(0.0, start + std::expm1(-rate * t) / rate));
  prediction.plateau = std::max(0.0, start - 1 / rate);
  if (start * rate < 1) prediction.t_solve = -std::log1p(-start * rate) / rate;
  if (start * rate == 1)
    prediction.warnings.emplace_back("at the threshold, e reaches 0 only as t grows without bound");
  if (!has_large_k(model)) {
    prediction.warnings.push_back(
        fmt::format("the limit of large K is a rough guide at K = {}", model.k));
  }
  return prediction;
}

}  // namespace

std::optional<std::string> random_walk_obstacle(const Model& model) {
  if (model.algorithm.weight && !model.algorithm.weight->is_random_walk) {
    return fmt::format("it is solved for the random walk only, not for {}", model.algorithm.name);
  }
  return markov_obstacle(model);
}

bool has_large_k(const Model& model) { return model.k >= 6; }

Closure large_k_closure() {
  return {.name = "large-k",
          .summary = "The limit of long clauses, for the random walk",
          .needs_formula = [](const Model&) { return false; },
          .obstacle = random_walk_obstacle,
          .is_default =
              [](const Model& model) { return has_large_k(model) && !random_walk_obstacle(model); },
          .predict = predict_large_k,
          .threshold = large_k_threshold};
}

}  // namespace satdyn::theory
