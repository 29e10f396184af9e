// The report on α_dyn, for one setting of a rule or along its parameter.
#pragma once

#include "compare/measure/grid.hpp"
#include "compare/measure/threshold.hpp"
#include "compare/report/predictions.hpp"

namespace satdyn::compare {

struct ThresholdPoint {
  ClosureChoice choice;
  std::vector<theory::Threshold> predictions{};  // one for each closure of the choice
  std::optional<MeasuredThreshold> measured{};
};

/// There is a point for each problem of the grid.
Report threshold_report(const std::string& subject, const Grid& grid,
                        std::span<const ThresholdPoint> points, bool per_clause,
                        std::optional<double> precision);

}  // namespace satdyn::compare
