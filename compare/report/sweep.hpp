// Tables and figures of a quantity over a grid.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "compare/measure/grid.hpp"
#include "compare/report/report.hpp"
#include "compare/report/units.hpp"

namespace satdyn::compare {

Point with_bar(double x, const Estimate& y);

/// The option that a dimension varies: "alpha", "n" or the rule's parameter.
std::string name_of(const Grid& grid, Grid::Dimension dimension);
Axis axis_of(const Grid& grid, Grid::Dimension dimension);

/// The dimensions that vary, but for one.
std::vector<Grid::Dimension> varying(const Grid& grid, std::optional<Grid::Dimension> but = {});

/// A point's place on the dimensions that vary: as "η = 0.3, N = 1000", and as a table's cells.
std::string label_of(const Grid& grid, std::size_t point, std::optional<Grid::Dimension> but = {});
std::vector<Cell> cells_of(const Grid& grid, std::size_t point,
                           std::optional<Grid::Dimension> but = {});
std::vector<std::string> headings_of(const Grid& grid, std::optional<Grid::Dimension> but = {});
/// Its place on all dimensions that the command has.
Json place_of(const Grid& grid, std::size_t point, std::optional<Grid::Dimension> but = {});

/// The y, low and high of a point of the grid, if it has any.
using Height = std::function<std::optional<Point>(std::size_t point)>;
Height height_of(const std::function<std::optional<Estimate>(std::size_t point)>& estimate);

/// A series for each line along a dimension. A lone one is labelled `name`.
std::vector<Series> series_along(const Grid& grid, Grid::Dimension along, const std::string& name,
                                 const Height& height, Mark mark = Mark::kJoined);

template <typename T>
std::vector<T> followed_by(std::vector<T> first, const std::vector<T>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace satdyn::compare
