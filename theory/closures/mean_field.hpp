// The curve, plateau, solving time and threshold of any ensemble closure.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "theory/closures/closure.hpp"
#include "theory/closures/rate_equations.hpp"

namespace satdyn::theory {

/// Integrates until the equations solve or stand still.
Prediction integrate_mean_field(MeanFieldEquations& equations, const Model& model,
                                std::span<const double> times, const Settings& settings,
                                double tolerance);

/// Only the plateau is accurate: the way to a stationary state need not be followed closely.
Prediction find_plateau(MeanFieldEquations& equations, double tolerance);

/// α_dyn of the `energy` and `types` closures, which share their stationary states: the α at which
/// the drift of E vanishes at e = 0.
Threshold markov_threshold(const Model& model, const Settings& settings);

/// Whether that threshold lies below a mean break count. The cost of the others grows with it.
bool threshold_is_below(const Model& model, double breaks);

using EquationsFactory = std::function<std::unique_ptr<MeanFieldEquations>(const Model&)>;

/// α_dyn as the α at which the plateau extrapolates to 0, for mean break counts up to `max_breaks`.
Threshold plateau_threshold(const Model& model, const EquationsFactory& make_equations,
                            double tolerance, double max_breaks);

}  // namespace satdyn::theory
