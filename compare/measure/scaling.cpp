#include "compare/measure/scaling.hpp"

#include <algorithm>
#include <cmath>

namespace satdyn::compare {
namespace {

using Statistic = std::optional<Estimate> (*)(const SolvingTimes&);

std::optional<Estimate> median(const SolvingTimes& times) { return times.quantile(0.5).estimate; }

std::optional<Estimate> width(const SolvingTimes& times) { return times.interquartile_range(); }

std::optional<Estimate> variance(const SolvingTimes& times) {
  const auto moments = times.moments();
  return moments ? moments->variance : std::nullopt;
}

/// The logarithm of a statistic, where it is positive and has an error.
std::vector<Sample> logarithms(std::span<const TimesAt> points, Statistic statistic) {
  std::vector<Sample> samples;
  for (const TimesAt& point : points) {
    const auto y = statistic(*point.times);
    if (!y || y->value <= 0 || y->error <= 0) continue;
    samples.push_back({point.x, {std::log(y->value), y->error / y->value, y->freedom}});
  }
  return samples;
}

std::optional<Estimate> exponent(std::vector<Sample> samples) {
  if (samples.size() < 2) return std::nullopt;
  for (Sample& sample : samples) sample.x = std::log(sample.x);
  return PolynomialFit(samples, 1).slope();
}

/// Whether the cut-off alone proves that the median grows too fast from some size to the largest.
bool outgrows_cut_off(std::span<const TimesAt> points) {
  const TimesAt& largest = points.back();
  const double least = largest.times->quantile(0.5).low.value_or(
      largest.times->runs() >= 6 ? largest.times->cut_off() : 0);
  return std::any_of(points.begin(), points.end() - 1, [&](const TimesAt& point) {
    const auto most = point.times->quantile(0.5).high;
    return most && least > *most * std::pow(largest.x / point.x, kLinearExponent);
  });
}

}  // namespace

SizeScaling scale_with_size(std::span<const TimesAt> points) {
  SizeScaling scaling;
  scaling.width_exponent = exponent(logarithms(points, width));
  scaling.variance_exponent = exponent(logarithms(points, variance));
  // Small sizes carry corrections that say nothing of the limit.
  const auto larger =
      points.last(std::min(points.size(), std::max<std::size_t>(3, points.size() / 2 + 1)));
  scaling.median_exponent = exponent(logarithms(larger, median));
  if (!median(*points.back().times)) {
    if (outgrows_cut_off(points)) scaling.verdict = "superlinear";
    return scaling;
  }
  if (const auto& x = scaling.median_exponent) {
    if (x->value + x->margin95() < kLinearExponent) scaling.verdict = "linear";
    if (x->value - x->margin95() > kLinearExponent) scaling.verdict = "superlinear";
  }
  std::vector<Sample> means;
  for (const TimesAt& point : points) {
    if (const auto moments = point.times->moments()) means.push_back({1 / point.x, moments->mean});
  }
  if (scaling.verdict == "linear" && means.size() >= 2)
    scaling.limit = PolynomialFit(means, 1).at(0);
  return scaling;
}

std::optional<Divergence> diverge_with_alpha(std::span<const TimesAt> points) {
  return fit_divergence(logarithms(points, median));
}

std::optional<Optimum> best_parameter(std::span<const TimesAt> points) {
  std::optional<Optimum> optimum;
  for (const TimesAt& point : points) {
    const auto value = median(*point.times);
    if (!value || (optimum && value->value >= optimum->median.value)) continue;
    optimum = {point.x, *value, &point == &points.front() || &point == &points.back(), {}};
  }
  const std::vector<Sample> samples = logarithms(points, median);
  if (!optimum || optimum->at_edge || samples.size() < 3) return optimum;

  const auto best =
      std::find_if(samples.begin(), samples.end() - 1,
                   [&](const Sample& sample) { return sample.x >= optimum->best_point; }) -
      samples.begin();
  // The minimum is lopsided, so a parabola holds only near it. A wider one shows by how much.
  std::optional<Estimate> vertex;
  for (const std::ptrdiff_t reach : {1, 2}) {
    const std::span near(samples.begin() + std::max(best - reach, std::ptrdiff_t{0}),
                         samples.begin() + std::min(best + reach + 1, std::ssize(samples)));
    if (near.size() < 3) continue;
    const PolynomialFit parabola(near, 2);
    const Estimate bend = parabola.curvature();
    if (bend.value <= bend.margin95()) continue;
    const double x =
        optimum->best_point - parabola.slope(optimum->best_point).value / (2 * bend.value);
    if (x < near.front().x || x > near.back().x) continue;
    if (vertex) {
      vertex->error = std::hypot(vertex->error, (x - vertex->value) / 2);
    } else {
      vertex = {x, parabola.slope(x).error / (2 * bend.value), parabola.slope(x).freedom};
    }
  }
  optimum->vertex = vertex;
  return optimum;
}

}  // namespace satdyn::compare
