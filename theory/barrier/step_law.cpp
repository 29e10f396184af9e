#include "theory/barrier/step_law.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "theory/numerics/calculus.hpp"
#include "theory/numerics/distributions.hpp"

namespace satdyn::theory {
namespace {

constexpr double kImpossible = -std::numeric_limits<double>::infinity();

/// As far as matters once the law is tilted to the mean `tilted_mean`.
std::vector<double> log_poisson(double mean, double tilted_mean) {
  std::vector<double> logs(poisson_table(tilted_mean, 1e-15).size() + 4, -mean);
  for (std::size_t n = 1; n < logs.size(); ++n)
    logs[n] = logs[n - 1] + std::log(mean / static_cast<double>(n));
  return logs;
}

/// A sum of exponentials that neither overflows nor underflows.
class LogSum {
 public:
  void add(double log_scale, double factor) {
    if (factor <= 0 || log_scale == kImpossible) return;
    if (log_scale > log_scale_) {
      sum_ *= std::exp(log_scale_ - log_scale);
      log_scale_ = log_scale;
    }
    sum_ += factor * std::exp(log_scale - log_scale_);
  }
  double log() const { return log_scale_ + std::log(sum_); }

 private:
  double log_scale_ = kImpossible;
  double sum_ = 0;
};

}  // namespace

StepLaw::StepLaw(const solvers::Weight& weight, int k, PoissonMeans means) {
  // The tilt y* raises the mean of u to at most the larger mean, and that of b to about y* more.
  constexpr double kHighTilt = 20;
  const double larger = std::max(means.extra_make, means.breaks);
  const std::vector<double> extra_make = log_poisson(means.extra_make, larger);
  const std::vector<double> breaks = log_poisson(means.breaks, larger + kHighTilt);
  std::vector<double> choice(breaks.size());
  if (!weight.is_accepting())
    weight.mean_choice(k, poisson_head(means.breaks, breaks.size()), choice);

  std::vector<LogSum> sums(extra_make.size() + breaks.size());
  for (std::size_t u = 1; u <= extra_make.size(); ++u) {
    for (std::size_t b = 0; b < breaks.size(); ++b) {
      const double omega = weight.is_accepting()
                               ? weight.accept({static_cast<int>(u), static_cast<int>(b)})
                               : k * choice[b];
      sums[extra_make.size() + b - u].add(extra_make[u - 1] + breaks[b], omega);
    }
  }
  double change = -static_cast<double>(extra_make.size());
  for (const LogSum& sum : sums) {
    if (sum.log() > kImpossible) steps_.push_back({change, sum.log(), std::exp(sum.log())});
    ++change;
  }
}

/// E[ω (exp(y ΔE) − 1)]/y, which rises with y and is the drift at 0. Each term is capped short of
/// overflow, far from the root.
double StepLaw::tilted_drift(double y) const {
  double sum = 0;
  for (const auto [change, log_probability, probability] : steps_) {
    if (y == 0) {
      sum += probability * change;
    } else if (y * change < 1) {
      sum += probability * std::expm1(y * change) / y;
    } else {
      sum += (std::exp(std::min(log_probability + y * change, 10.0)) - probability) / y;
    }
  }
  return sum;
}

double StepLaw::reversing_tilt() const {
  const double direction = tilted_drift(0) > 0 ? -1 : 1;
  double near = 0;
  double far = direction;
  while (direction * tilted_drift(far) < 0) {
    if (std::abs(far) > 1000) throw NumericalError("the rule never moves against its drift");
    near = far;
    far *= 2;
  }
  return find_root([this](double y) { return tilted_drift(y); }, near, far);
}

}  // namespace satdyn::theory
