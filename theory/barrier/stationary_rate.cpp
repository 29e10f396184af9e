#include "theory/barrier/stationary_rate.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "theory/numerics/calculus.hpp"

namespace satdyn::theory {
namespace {

/// E[exp(y ΔE) − 1]/y, which rises with y and is the drift at 0. Each term is capped short of
/// overflow, far from the root.
double tilted_drift(const std::vector<EnergyChange>& law, double y) {
  double sum = 0;
  for (const auto [change, probability] : law) {
    if (probability <= 0) continue;
    const double exponent = y * change;
    if (y == 0) {
      sum += probability * change;
    } else if (exponent < 100) {
      sum += probability * std::expm1(exponent) / y;
    } else {
      sum += std::exp(std::min(std::log(probability) + exponent, 100.0)) / y;
    }
  }
  return sum;
}

}  // namespace

StationaryRate::StationaryRate(const Model& model)
    : k_(model.k),
      is_xor_(model.is_xor),
      alpha_(model.alpha),
      environment_(model.algorithm.weight.value(), model.k) {
  const std::vector<double> grid = scan_grid();
  for (std::size_t i = 1; i < grid.size(); ++i) {
    if ((drift(grid[i - 1]) > 0) == (drift(grid[i]) > 0)) continue;
    fixed_points_.push_back(find_root([this](double e) { return drift(e); }, grid[i - 1], grid[i]));
  }
}

double StationaryRate::drift(double e) {
  const Flows flows = environment_.flows(means(e));
  return flows.broken - flows.made;
}

/// Energies from 0 to above the plateau. They include each peak of the drift, because just above a
/// discontinuous threshold two fixed points lie close to either side of one.
std::vector<double> StationaryRate::scan_grid() {
  constexpr int kCells = 64;
  double top = alpha_ * violation_chance(k_, is_xor_);
  while (top < alpha_ && drift(top) > 0) top = std::min(alpha_, 1.1 * top);
  const auto node = [&](int i) { return top * std::clamp(i, 0, kCells) / kCells; };
  const auto descent = [this](double e) { return -drift(e); };
  std::vector<double> grid;
  for (int i = 0; i <= kCells; ++i) {
    grid.push_back(node(i));
    if (drift(node(i)) >= std::max(drift(node(i - 1)), drift(node(i + 1)))) {
      grid.push_back(find_minimum(descent, node(i - 1), node(i + 1)).x);
    }
  }
  std::ranges::sort(grid);
  return grid;
}

double StationaryRate::tilt(double e) {
  const std::vector<EnergyChange> law = environment_.energy_changes(means(e));
  const auto balance = [&law](double y) { return tilted_drift(law, y); };
  const double direction = balance(0) > 0 ? -1 : 1;
  double near = 0;
  double far = direction;
  while (direction * balance(far) < 0) {
    if (std::abs(far) > 1000) throw NumericalError("the rule never moves against its drift");
    near = far;
    far *= 2;
  }
  return find_root(balance, near, far);
}

double StationaryRate::operator()(double e) {
  if (means(e).extra_make > kMaxTiltedMean) {
    throw NumericalError(fmt::format("the limit for this rule is e = {:g}", kMaxTiltedMean / k_));
  }
  const double direction = e < plateau() ? -1 : 1;
  const auto cost = [&](double x) { return std::max(0.0, direction * tilt(x)); };
  const auto piece = [&](double low, double high) {
    return integrate(cost, low, high, {1e-13, 1e-10});
  };
  if (direction > 0) return piece(plateau(), e);
  double sum = 0;
  for (const double point : fixed_points_) {
    if (point <= e) continue;
    sum += piece(e, point);
    e = point;
  }
  return sum;
}

}  // namespace satdyn::theory
