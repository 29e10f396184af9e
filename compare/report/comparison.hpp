// Theory laid over a measured curve.
#pragma once

#include "compare/measure/plateau.hpp"
#include "compare/report/predictions.hpp"

namespace satdyn::compare {

struct Comparison {
  std::string subject;
  std::string curve_label;
  Curve curve;
  Plateau plateau;
  std::vector<double> times;  // in `units`
  Units units;
  bool log_time = false;
};

/// Adds the ranked predictions, their table and the overlay.
void add_comparison(Report& report, const Comparison& comparison, const ClosureChoice& choice,
                    const Predictions& predictions);

}  // namespace satdyn::compare
