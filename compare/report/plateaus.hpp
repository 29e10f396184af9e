// The report on plateau heights over a grid.
#pragma once

#include "compare/measure/fluctuations.hpp"
#include "compare/measure/grid.hpp"
#include "compare/report/predictions.hpp"

namespace satdyn::compare {

/// One α and value of the rule's parameter, at all sizes.
struct PlateauPoint {
  std::vector<std::size_t> line;  // its points of the grid
  Units units;
  ClosureChoice choice;
  Predictions predictions{};
  std::vector<Plateau> plateaus{};             // for each size; none if only theory was asked for
  std::optional<Fluctuations> fluctuations{};  // at the largest size
};

Report plateau_report(const std::string& subject, const Grid& grid,
                      std::span<const PlateauPoint> points, std::optional<double> precision);

/// The measured rate function, over those of the large-deviation closures.
void add_fluctuations(Report& report, Json& json, const std::string& title, const Problem& problem,
                      const Fluctuations& fluctuations, const Units& units);

}  // namespace satdyn::compare
