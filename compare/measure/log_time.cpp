#include "compare/measure/log_time.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>

namespace satdyn::compare {
namespace {

/// The chosen samples in rising order, with the absent ones filled in.
std::vector<double> completed(std::span<const std::optional<double>> samples,
                              std::span<const std::size_t> chosen) {
  std::vector<double> values;
  for (const std::size_t i : chosen) {
    if (const auto& sample = samples[i]) values.push_back(*sample);
  }
  std::sort(values.begin(), values.end());
  const std::size_t present = values.size();
  if (present == chosen.size()) return values;

  std::vector<double> scores(chosen.size());
  for (std::size_t rank = 0; rank < scores.size(); ++rank) {  // Blom's plotting positions
    scores[rank] = gsl_cdf_ugaussian_Pinv((static_cast<double>(rank) + 0.625) /
                                          (static_cast<double>(scores.size()) + 0.25));
  }
  const std::size_t from = (present - 1) / 2;
  double intercept = 0;
  double slope = 0;
  double unused = 0;
  gsl_fit_linear(&scores[from], 1, &values[from], 1, present - from, &intercept, &slope, &unused,
                 &unused, &unused, &unused);
  const double longest = values.back();
  for (std::size_t rank = present; rank < scores.size(); ++rank) {
    values.push_back(std::max(intercept + slope * scores[rank], longest));
  }
  return values;
}

/// Σ t / max t, which cannot overflow.
double relative_sum(const std::vector<double>& rising_logs) {
  double sum = 0;
  for (const double value : rising_logs) sum += std::exp(value - rising_logs.back());
  return sum;
}

}  // namespace

std::optional<LogTimes> summarise_log_times(std::span<const std::optional<double>> log_times) {
  const std::size_t count = log_times.size();
  const auto absent =
      static_cast<std::size_t>(std::count(log_times.begin(), log_times.end(), std::nullopt));
  if (2 * absent > count || count - absent < 4) return std::nullopt;
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  const auto mean_log = [&](std::span<const std::size_t> chosen) {
    return mean_of(completed(log_times, chosen)).value;
  };
  const auto log_mean = [&](std::span<const std::size_t> chosen) {
    const std::vector<double> values = completed(log_times, chosen);
    return values.back() + std::log(relative_sum(values) / static_cast<double>(values.size()));
  };
  return LogTimes{jackknife(count, mean_log), jackknife(count, log_mean),
                  1 / relative_sum(completed(log_times, all))};
}

}  // namespace satdyn::compare
