// The mean energy against time, and its distance from a prediction.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compare/measure/estimate.hpp"
#include "compare/measure/run.hpp"

namespace satdyn::compare {

/// In per-variable units.
struct Curve {
  std::vector<double> t;
  std::vector<Estimate> e;
  /// The change in the mean that one more unsatisfied clause in one run makes; 0 if unknown.
  double grain = 0;
};

/// A solved run counts as e = 0 from then on.
Curve mean_curve(const Records& records, std::span<const double> times, double n);

struct Gap {
  double rms = 0;
  double max = 0;
  /// These are absent if the curve has no errors.
  std::optional<double> max_sigmas;
  std::optional<bool> exceeds_noise;
  /// The index of the first time at which the gap exceeds the noise, if it does.
  std::optional<std::size_t> exceeds_from;
};

/// `predicted` may end early. A true prediction exceeds the noise, at any time at all, for at most
/// 5% of seeds (Bonferroni).
Gap measure_gap(const Curve& curve, std::span<const double> predicted);

}  // namespace satdyn::compare
