#include "theory/closures/closure.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/format.h>

#include "solvers/support/error.hpp"
#include "theory/closures/rate_closures.hpp"
#include "theory/exact/exact_closures.hpp"

namespace satdyn::theory {
namespace {

void refuse(const Closure& closure, const std::optional<std::string>& obstacle) {
  if (!obstacle) return;
  throw solvers::InputError(fmt::format("closure {} does not apply: {}", closure.name, *obstacle));
}

void validate(const Model& model, std::span<const double> times) {
  if (!(model.alpha >= 0) || std::isinf(model.alpha)) {
    throw solvers::InputError(
        fmt::format("alpha must be finite and not negative, not {}", model.alpha));
  }
  const auto is_time = [](double t) { return t >= 0 && std::isfinite(t); };
  if (!std::all_of(times.begin(), times.end(), is_time) ||
      !std::is_sorted(times.begin(), times.end())) {
    throw solvers::InputError("times must be finite, not negative, and in rising order");
  }
}

}  // namespace

std::span<const Closure> closure_table() {
  static const std::array table{
      energy_closure(), types_closure(), degree_closure(),  makebreak_closure(), cda_closure(),
      cme_closure(),    exact_closure(), cluster_closure(), large_k_closure(),
  };
  return table;
}

const Closure& find_closure(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Closure& closure : closure_table()) {
    if (closure.name == name) return closure;
    names.push_back(closure.name);
  }
  throw solvers::UsageError(
      fmt::format("unknown closure '{}'; the closures are {}", name, fmt::join(names, ", ")));
}

Prediction predict(const Closure& closure, const Model& model, std::span<const double> times,
                   const Settings& settings) {
  validate(model, times);
  refuse(closure, closure.obstacle(model));
  if (closure.needs_formula(model) && !model.formula) refuse(closure, "it needs a formula");
  Prediction prediction = closure.predict(model, times, settings);
  prediction.closure = closure.name;
  return prediction;
}

std::optional<std::string> threshold_obstacle(const Closure& closure, const Model& model) {
  if (closure.threshold == nullptr) return "it gives no threshold for an ensemble";
  Model dilute = model;
  dilute.alpha = 0;
  return closure.obstacle(dilute);
}

Threshold predict_threshold(const Closure& closure, const Model& model, const Settings& settings) {
  refuse(closure, threshold_obstacle(closure, model));
  return closure.threshold(model, settings);
}

bool has_quick_threshold(const Closure& closure, const Model& model) {
  return !threshold_obstacle(closure, model) &&
         (closure.threshold_is_quick == nullptr || closure.threshold_is_quick(model));
}

}  // namespace satdyn::theory
