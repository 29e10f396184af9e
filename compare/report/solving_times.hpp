// The report on solving times over a grid.
#pragma once

#include <optional>

#include "compare/measure/grid.hpp"
#include "compare/measure/predictions.hpp"
#include "compare/measure/simulation.hpp"
#include "compare/report/report.hpp"
#include "compare/report/units.hpp"

namespace satdyn::compare {

struct SweepPoint {
  Units units;
  std::optional<Simulation> simulation{};  // absent while a study has yet to finish its runs
  Predictions predictions{};
};

struct Sweep {
  std::string subject;
  Grid grid;
  std::vector<SweepPoint> points{};
  std::vector<double> times{};  // of the curves
  bool log_time = false;
};

Report sweep_report(const Sweep& sweep);

/// The verdict on linear time, the divergence in α and the best parameter, where the grid allows.
void add_trends(Report& report, const Sweep& sweep);

}  // namespace satdyn::compare
