#include "compare/measure/curve.hpp"

#include <algorithm>
#include <cmath>

namespace satdyn::compare {
namespace {

/// The error that the mean would have if the prediction were true. Scatter grows with the energy,
/// so a mean that is low by chance also shows too little of it; and where few unsatisfied clauses
/// were seen, it is at least that of a Poisson count.
double noise(const Estimate& measured, double predicted, double grain) {
  if (grain == 0) return measured.error;
  if (measured.value / grain > 50)
    return measured.error * std::sqrt(std::max(predicted / measured.value, 1.0));
  return std::max(measured.error, std::sqrt(grain * std::max({predicted, measured.value, grain})));
}

}  // namespace

Curve mean_curve(const Records& records, std::span<const double> times, double n) {
  // Sums of deviations from the first run are exact, and solved runs need not be visited.
  std::vector<double> origin(times.size());
  std::copy(records.front().energies.begin(), records.front().energies.end(), origin.begin());
  std::vector<double> sum(times.size());
  std::vector<double> squares(times.size());
  std::vector<double> alive(times.size());
  for (const RunRecord& record : records) {
    for (std::size_t i = 0; i < record.energies.size(); ++i) {
      const double deviation = record.energies[i] - origin[i];
      sum[i] += deviation;
      squares[i] += deviation * deviation;
      ++alive[i];
    }
  }
  const auto runs = static_cast<double>(records.size());
  Curve curve{.t = {times.begin(), times.end()}, .e = {}, .grain = 1 / (n * runs)};
  for (std::size_t i = 0; i < times.size(); ++i) {
    const double total = sum[i] - (runs - alive[i]) * origin[i];
    const double scatter =
        squares[i] + (runs - alive[i]) * origin[i] * origin[i] - total * total / runs;
    const double error = runs > 1 ? std::sqrt(std::max(scatter, 0.0) / (runs * (runs - 1))) : 0;
    curve.e.push_back({(runs * origin[i] + total) / (runs * n), error / n, runs - 1});
  }
  return curve;
}

Gap measure_gap(const Curve& curve, std::span<const double> predicted) {
  const auto points = static_cast<double>(predicted.size());
  const double critical = critical_value(0.05 / points, curve.e.front().freedom);
  Gap gap;
  for (std::size_t i = 0; i < predicted.size(); ++i) {
    const double distance = std::abs(predicted[i] - curve.e[i].value);
    gap.rms += distance * distance / points;
    gap.max = std::max(gap.max, distance);
    const double error = noise(curve.e[i], predicted[i], curve.grain);
    if (!curve.e[i].has_error() || error == 0) continue;
    gap.max_sigmas = std::max(gap.max_sigmas.value_or(0), distance / error);
    if (!gap.exceeds_from && distance > critical * error) gap.exceeds_from = i;
  }
  gap.rms = std::sqrt(gap.rms);
  if (gap.max_sigmas) gap.exceeds_noise = gap.exceeds_from.has_value();
  return gap;
}

}  // namespace satdyn::compare
