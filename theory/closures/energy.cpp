// The Markov approximation on E alone (Semerjian and Monasson 2003, equations 30-36 and 57-58).
#include <array>

#include "theory/closures/mean_field.hpp"
#include "theory/closures/poisson_environment.hpp"
#include "theory/closures/rate_closures.hpp"

namespace satdyn::theory {
namespace {

/// The state is e/e(0).
class EnergyEquation final : public MeanFieldEquations {
 public:
  explicit EnergyEquation(const Model& model)
      : model_(model),
        environment_(*model.algorithm.weight, model.k),
        weights_{model.alpha * violation_chance(model.k, model.is_xor)} {}

  State start() const override { return {1}; }
  std::span<const double> energy_weights() const override { return weights_; }
  std::vector<BandShape> blocks() const override { return {{1, 0}}; }

  void derivative(std::span<const double> x, std::span<double> change) override {
    const Flows flows =
        environment_.flows(means_at_energy(model_.k, model_.is_xor, model_.alpha, energy(x)));
    change[0] = (flows.broken - flows.made) * x[0];
  }

  // One unknown needs no preconditioner.
  void add_rates(std::span<const double> /*x*/, BandMatrix& /*matrix*/) override {}

 private:
  const Model& model_;
  PoissonEnvironment environment_;
  std::array<double, 1> weights_;
};

Prediction predict_energy(const Model& model, std::span<const double> times,
                          const Settings& settings) {
  EnergyEquation equation(model);
  return integrate_mean_field(equation, model, times, settings, tolerance_or(settings, 1e-10));
}

}  // namespace

Closure energy_closure() {
  return {.name = "energy",
          .summary = "Markov approximation on the energy alone",
          .needs_formula = [](const Model&) { return false; },
          .obstacle = markov_obstacle,
          .is_default = markov_is_default,
          .predict = predict_energy,
          .threshold = markov_threshold};
}

}  // namespace satdyn::theory
