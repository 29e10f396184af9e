#include <algorithm>
#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "theory/closures/mean_field.hpp"
#include "theory/closures/poisson_environment.hpp"
#include "theory/closures/rate_closures.hpp"
#include "theory/numerics/calculus.hpp"

namespace satdyn::theory {
namespace {

Threshold no_threshold(std::string reason) { return {std::nullopt, 0, {std::move(reason)}}; }

Threshold solves_up_to(double alpha) {
  return no_threshold(fmt::format("it solves at every alpha up to its limit of {:.6g}", alpha));
}

struct Sample {
  double alpha = 0;
  double plateau = 0;
};

/// α at a given plateau, by the polynomial through the samples.
double alpha_at(std::span<const Sample> samples, double plateau) {
  double alpha = 0;
  for (const Sample& sample : samples) {
    double term = sample.alpha;
    for (const Sample& other : samples) {
      if (&other != &sample) term *= (plateau - other.plateau) / (sample.plateau - other.plateau);
    }
    alpha += term;
  }
  return alpha;
}

/// Closes in on α_dyn from above, where a plateau is found quickly, cutting the plateau by a fixed
/// ratio each time. Bisection takes over if the plateau does not vanish smoothly.
class ThresholdSearch {
 public:
  explicit ThresholdSearch(double tolerance) : tolerance_(tolerance) {}

  void add(Sample sample) {
    if (sample.plateau == 0) {
      solved_ = sample.alpha;
      return;
    }
    if (!stuck_.empty() && sample.plateau >= stuck_.back().plateau) stuck_.clear();
    stuck_.push_back(sample);
    if (stuck_.size() > kPoints) stuck_.erase(stuck_.begin());
  }

  double next_alpha() const {
    if (stuck_.empty()) return 1.4 * solved_;
    const Sample& lowest = stuck_.back();
    const double guess =
        stuck_.size() == 1 ? 0.9 * lowest.alpha : alpha_at(stuck_, lowest.plateau / 4);
    return is_bracketed(guess) ? guess : (solved_ + lowest.alpha) / 2;
  }

  /// The best estimate so far, if α_dyn is bounded from above.
  std::optional<Threshold> estimate() const {
    if (stuck_.empty()) return std::nullopt;
    const double half_gap = (stuck_.back().alpha - solved_) / 2;
    if (stuck_.size() == kPoints) {
      const double alpha = alpha_at(stuck_, 0);
      const double error = std::abs(alpha - alpha_at(std::span(stuck_).subspan(1), 0));
      if (is_bracketed(alpha) && error < half_gap) return Threshold{alpha, error, {}};
    }
    return Threshold{solved_ + half_gap, half_gap, {}};
  }

  bool has_converged() const {
    const auto best = estimate();
    return best && best->error < tolerance_ * best->alpha_dyn.value_or(0);
  }

 private:
  static constexpr std::size_t kPoints = 4;

  bool is_bracketed(double alpha) const { return alpha > solved_ && alpha < stuck_.back().alpha; }

  double tolerance_;
  double solved_ = 0;          // the highest α that solved
  std::vector<Sample> stuck_;  // the lowest that did not, falling
};

}  // namespace

Threshold markov_threshold(const Model& model, const Settings& /*settings*/) {
  PoissonEnvironment environment(*model.algorithm.weight, model.k);
  const auto drift = [&](double breaks) {
    const Flows flows = environment.flows({0, breaks});
    return flows.broken - flows.made;
  };
  double low = 0;
  if (!(drift(low) < 0)) return no_threshold("the rule never makes a flip that breaks nothing");
  for (double high = 0.9; low < kMaxPoissonMean; high = std::min(1.25 * high, kMaxPoissonMean)) {
    if (drift(high) > 0) {
      const double alpha = alpha_at_breaks(model, find_root(drift, low, high));
      return {alpha, 2 * Tolerance{}.relative * alpha, {}};
    }
    low = high;
  }
  return solves_up_to(alpha_at_breaks(model, kMaxPoissonMean));
}

bool threshold_is_below(const Model& model, double breaks) {
  const std::optional<double> alpha = markov_threshold(model, {}).alpha_dyn;
  return alpha && *alpha < alpha_at_breaks(model, breaks);
}

Threshold plateau_threshold(const Model& model, const EquationsFactory& make_equations,
                            double tolerance, double max_breaks) {
  constexpr int kMaxSamples = 30;
  // A probability left out moves α_dyn by up to this many times itself, in relative terms.
  constexpr double kTruncationGain = 10;
  if (model.k == 1) return {0.0, 0, {"at K = 1 some clauses contradict each other at any alpha"}};
  const double max_alpha = alpha_at_breaks(model, max_breaks);
  Model trial = model;
  const double guess = markov_threshold(model, {}).alpha_dyn.value_or(alpha_at_breaks(model, 4));
  trial.alpha = std::min(max_alpha, 1.25 * guess);
  ThresholdSearch search(kTruncationGain * tolerance);
  double lost = tolerance;
  for (int sample = 0; sample < kMaxSamples && !search.has_converged(); ++sample) {
    Prediction prediction = find_plateau(*make_equations(trial), tolerance);
    if (!prediction.plateau) break;
    if (prediction.plateau == 0 && trial.alpha == max_alpha) return solves_up_to(max_alpha);
    lost = std::max(tolerance, prediction.details["probability_lost"]);
    search.add({trial.alpha, *prediction.plateau});
    trial.alpha = std::min(max_alpha, search.next_alpha());
  }
  const std::string failure = fmt::format("the search stalled at alpha = {:.6g}", trial.alpha);
  Threshold threshold = search.estimate().value_or(Threshold{});
  if (!search.has_converged()) threshold.warnings.push_back(failure);
  threshold.error += kTruncationGain * lost * threshold.alpha_dyn.value_or(0);
  return threshold;
}

}  // namespace satdyn::theory
