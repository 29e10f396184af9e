// How the solving time depends on N, on α and on the algorithm's parameter.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "compare/measure/fit.hpp"
#include "compare/measure/solving_time.hpp"

namespace satdyn::compare {

struct TimesAt {
  double x;  // N, α or the parameter; the points of a span rise in it
  const SolvingTimes* times;
};

/// Exponents are those of N, for the time per variable.
struct SizeScaling {
  std::string_view verdict = "undecided";   // or "linear" or "superlinear"
  std::optional<Estimate> median_exponent;  // over the larger sizes; 0 if steps grow linearly
  std::optional<Estimate> width_exponent;   // of the interquartile range; −1/2 if it concentrates
  std::optional<Estimate> variance_exponent;
  std::optional<Estimate> limit;  // the mean at 1/N = 0, if linear
};

/// "linear" means that the median's exponent is below this with 95% confidence, and "superlinear"
/// that it is above.
inline constexpr double kLinearExponent = 0.2;

SizeScaling scale_with_size(std::span<const TimesAt> points);

/// The fit median ~ (α_max − α)^−b to the medians that exist.
std::optional<Divergence> diverge_with_alpha(std::span<const TimesAt> points);

struct Optimum {
  double best_point;  // the value tried that had the least median
  Estimate median;
  bool at_edge;
  /// The vertex of a parabola through ln median nearby; absent if they show no clear minimum.
  std::optional<Estimate> vertex;
};

/// Nothing if no point has a median.
std::optional<Optimum> best_parameter(std::span<const TimesAt> points);

}  // namespace satdyn::compare
