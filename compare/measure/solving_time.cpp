#include "compare/measure/solving_time.hpp"

#include <algorithm>
#include <cmath>

#include <boost/math/distributions/binomial.hpp>
#include <gsl/gsl_statistics_double.h>

namespace satdyn::compare {
namespace {

/// Applies one of GSL's sample statistics to the chosen times.
template <typename Statistic>
Estimate with_error(const std::vector<double>& times, Statistic statistic) {
  return jackknife(times.size(), [&](std::span<const std::size_t> kept) {
    std::vector<double> chosen(kept.size());
    std::transform(kept.begin(), kept.end(), chosen.begin(),
                   [&](std::size_t i) { return times[i]; });
    return statistic(chosen.data(), 1, chosen.size());
  });
}

}  // namespace

SolvingTimes::SolvingTimes(const Records& records, double steps_per_unit) : runs_(records.size()) {
  for (const RunRecord& record : records) {
    const double time = static_cast<double>(record.steps) / steps_per_unit;
    if (record.solved) {
      in_run_order_.push_back(time);
    } else {
      cut_off_ = time;
    }
  }
  times_ = in_run_order_;
  std::sort(times_.begin(), times_.end());
}

/// Ranks count from 0, and one between two integers interpolates.
std::optional<double> SolvingTimes::order_statistic(double rank) const {
  if (rank < 0 || std::ceil(rank) >= static_cast<double>(times_.size())) return std::nullopt;
  return std::lerp(times_[static_cast<std::size_t>(rank)],
                   times_[static_cast<std::size_t>(std::ceil(rank))], rank - std::floor(rank));
}

Quantile SolvingTimes::quantile(double probability) const {
  const auto runs = static_cast<double>(runs_);
  const double rank = probability * (runs - 1);
  // The number of runs below the true quantile is binomial. Boost rounds its quantiles outwards.
  const boost::math::binomial below(runs, probability);
  const bool has_low = boost::math::pdf(below, 0) <= 0.025;
  Quantile result{
      .value = order_statistic(rank),
      .low = has_low ? order_statistic(boost::math::quantile(below, 0.025)) : std::nullopt,
      .high = order_statistic(boost::math::quantile(below, 0.975)),
      .estimate = {}};
  if (!result.value) return result;

  const double spread = std::sqrt(runs * probability * (1 - probability));
  const double first = std::max(rank - 2 * spread, 0.0);
  const double last = std::min(rank + 2 * spread, static_cast<double>(times_.size()) - 1);
  result.estimate = {*result.value, 0, last - first};
  if (last > first) {
    const double width = order_statistic(last).value() - order_statistic(first).value();
    result.estimate->error = spread * width / (last - first);
  }
  return result;
}

std::optional<Estimate> SolvingTimes::interquartile_range() const {
  const auto low = quantile(0.25).estimate;
  const auto high = quantile(0.75).estimate;
  if (!low || !high) return std::nullopt;
  // The two quartiles of a sample have correlation 1/3.
  const double variance =
      low->error * low->error + high->error * high->error - 2 * low->error * high->error / 3;
  return Estimate{high->value - low->value, std::sqrt(variance), low->freedom + high->freedom};
}

std::optional<Moments> SolvingTimes::moments() const {
  if (times_.size() < runs_) return std::nullopt;
  const auto defined = [this](std::size_t least, auto statistic) -> std::optional<Estimate> {
    if (runs_ < least) return std::nullopt;
    const Estimate estimate = with_error(in_run_order_, statistic);
    return std::isfinite(estimate.value + estimate.error) ? std::optional(estimate) : std::nullopt;
  };
  return Moments{mean_of(times_), defined(3, gsl_stats_variance), defined(8, gsl_stats_skew),
                 defined(8, gsl_stats_kurtosis)};
}

Estimate SolvingTimes::restricted_mean() const {
  std::vector<double> all = times_;
  all.resize(runs_, cut_off_);
  return mean_of(all);
}

}  // namespace satdyn::compare
