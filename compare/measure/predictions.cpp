#include "compare/measure/predictions.hpp"

#include <stdexcept>

namespace satdyn::compare {

Predictions predict_all(const ClosureChoice& choice, const theory::Model& model,
                        std::span<const double> times, int threads) {
  Predictions predictions;
  theory::Settings settings = choice.settings;
  settings.threads = threads;
  for (const theory::Closure* closure : choice.closures) {
    try {
      theory::Prediction prediction = theory::predict(*closure, model, times, settings);
      if (prediction.e.empty() && !times.empty())
        throw std::runtime_error(prediction.warnings.at(0));
      predictions.made.push_back(std::move(prediction));
    } catch (const std::runtime_error& error) {
      predictions.failed.push_back({std::string(closure->name), error.what()});
    }
  }
  return predictions;
}

}  // namespace satdyn::compare
