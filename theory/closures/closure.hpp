// The interface of every prediction of e(t), and their table. Units are per variable.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "solvers/formula/formula.hpp"
#include "solvers/rules/algorithm.hpp"

namespace satdyn::theory {

/// What is to be predicted.
struct Model {
  int k = 3;  // the longest clause, if `formula` mixes lengths
  double alpha = 0;
  bool is_xor = false;
  bool planted = false;
  solvers::Algorithm algorithm;
  /// The formula in hand, if any. Ensemble closures only ask whether it has one length and kind.
  std::shared_ptr<const solvers::Formula> formula{};
  /// The start, if it is not uniform.
  std::shared_ptr<const solvers::Assignment> start{};
};

inline bool is_random_walk(const Model& model) {
  return model.algorithm.weight && model.algorithm.weight->is_random_walk;
}

struct Settings {
  std::optional<double> tolerance{};  // of the integration and truncation; else the closure's own
  std::optional<int> order{};         // of a series; else the highest that takes seconds
  int threads = 1;                    // results do not depend on it
  /// If false, a rate equation stops at the last time, and leaves `plateau` and `t_solve` absent
  /// unless it has met them by then.
  bool find_plateau = true;
};

struct Prediction {
  std::string closure;
  std::vector<double> t;  // the times asked for; only the first ones if it was cut off
  std::vector<double> e;
  std::optional<double> plateau;  // 0 if it solves; absent if unknown, with a warning
  std::optional<double> t_solve;  // absent unless it solves
  bool converged = true;          // if not, a warning says what failed
  std::vector<std::string> warnings;
  std::map<std::string, double> details;  // such as "probability_lost" or "ground_state"
};

/// α_dyn with its numerical error; absent, with a warning, if there is none.
struct Threshold {
  std::optional<double> alpha_dyn;
  double error = 0;
  std::vector<std::string> warnings;
};

struct Closure {
  std::string_view name;
  std::string_view summary;
  /// Whether it needs `Model::formula` for this model.
  bool (*needs_formula)(const Model&);
  /// Why it does not apply or is past a limit, as a clause that reads well after "does not apply:".
  /// It returns at once, and judges the formula only if the model has one.
  std::optional<std::string> (*obstacle)(const Model&);
  /// Whether to run it unasked: it is meant for this model and takes a few seconds at most.
  bool (*is_default)(const Model&);
  /// `times` rise and are not negative. Call through `predict` below.
  Prediction (*predict)(const Model&, std::span<const double> times, const Settings&);
  /// Ignores `Model::alpha`. Null if the closure has no ensemble threshold.
  Threshold (*threshold)(const Model&, const Settings&);
  /// Whether `threshold` takes a few seconds at most. Call through `has_quick_threshold` below.
  bool (*threshold_is_quick)(const Model&) = nullptr;
};

std::span<const Closure> closure_table();

/// Throws UsageError, listing the names, if there is none.
const Closure& find_closure(std::string_view name);

/// These throw InputError, with the obstacle, if the closure does not apply.
Prediction predict(const Closure& closure, const Model& model, std::span<const double> times,
                   const Settings& settings = {});
Threshold predict_threshold(const Closure& closure, const Model& model,
                            const Settings& settings = {});

/// Why `predict_threshold` would refuse. Like it, this ignores `Model::alpha`.
std::optional<std::string> threshold_obstacle(const Closure& closure, const Model& model);

/// Whether the closure has a threshold for this model that takes a few seconds at most.
bool has_quick_threshold(const Closure& closure, const Model& model);

}  // namespace satdyn::theory
