// A search rule of our own, simulated and laid beside theory.
#include <cmath>
#include <cstdio>

#include <satdyn/satdyn.hpp>

int main() try {
  // Glauber's acceptance in place of Metropolis's.
  const satdyn::Rule rule = satdyn::Rule::accepting(
      "heat bath", [](int make, int breaks) { return 1 / (1 + std::pow(0.6, make - breaks)); });
  const satdyn::Ensemble ensemble{.k = 3, .n = 20000, .alpha = 4};
  const std::vector<double> times = {0, 0.5, 1, 2, 5, 10};

  const satdyn::Simulation simulation =
      satdyn::simulate(ensemble, rule, {.times = times, .seed = 1});
  const satdyn::Prediction theory = satdyn::predict("makebreak", ensemble, rule, times);

  std::printf("   t  simulation         makebreak\n");
  for (std::size_t i = 0; i < theory.e.size(); ++i) {
    const satdyn::Measurement& e = simulation.e[i];
    std::printf("%4g  %.5f ± %.5f  %.5f\n", times[i], e.value, e.standard_error.value_or(0),
                theory.e[i]);
  }
  std::printf("alpha_dyn of the energy closure: %.4f\n",
              satdyn::predict_threshold("energy", ensemble, rule));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
