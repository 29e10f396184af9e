// The typical and the mean solving time at one size, with cut-off runs as censored.
#pragma once

#include <optional>
#include <span>

#include "compare/measure/estimate.hpp"

namespace satdyn::compare {

struct LogTimes {
  Estimate mean_log;  // the mean of ln t
  Estimate log_mean;  // ln of the mean of t
  double top_share;   // of the sum of t, from the one longest run
};

/// From ln t of independent runs. An absent one is longer than all that are present, and is filled
/// in from the line of the longer half of those on normal probability paper (regression on order
/// statistics). Nothing if more than half are absent, or if under four are present.
std::optional<LogTimes> summarise_log_times(std::span<const std::optional<double>> log_times);

}  // namespace satdyn::compare
