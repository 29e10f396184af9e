#include "compare/report/sweep.hpp"

#include <fmt/core.h>

namespace satdyn::compare {

Point with_bar(double x, const Estimate& y) {
  return {x, y.value, y.value - y.error, y.value + y.error};
}

std::string name_of(const Grid& grid, Grid::Dimension dimension) {
  return dimension == Grid::kParameter ? grid.parameter : dimension == Grid::kAlpha ? "alpha" : "n";
}

Axis axis_of(const Grid& grid, Grid::Dimension dimension) {
  if (dimension == Grid::kParameter) return {symbol_of(grid.parameter)};
  return dimension == Grid::kAlpha ? Axis{std::string(kAlphaLabel)}
                                   : Axis{std::string(kSizeLabel), true};
}

std::vector<Grid::Dimension> varying(const Grid& grid, std::optional<Grid::Dimension> but) {
  std::vector<Grid::Dimension> dimensions = {Grid::kParameter, Grid::kAlpha, Grid::kSize};
  std::erase_if(dimensions,
                [&](Grid::Dimension each) { return each == but || !grid.varies(each); });
  return dimensions;
}

std::string label_of(const Grid& grid, std::size_t point, std::optional<Grid::Dimension> but) {
  std::string label;
  for (const Grid::Dimension each : varying(grid, but)) {
    label += fmt::format("{}{} = {}", label.empty() ? "" : ", ", symbol_of(name_of(grid, each)),
                         readable(grid.coordinate(point, each)));
  }
  return label;
}

std::vector<Cell> cells_of(const Grid& grid, std::size_t point,
                           std::optional<Grid::Dimension> but) {
  std::vector<Cell> cells;
  for (const Grid::Dimension each : varying(grid, but))
    cells.emplace_back(grid.coordinate(point, each));
  return cells;
}

std::vector<std::string> headings_of(const Grid& grid, std::optional<Grid::Dimension> but) {
  std::vector<std::string> headings;
  for (const Grid::Dimension each : varying(grid, but))
    headings.push_back(symbol_of(name_of(grid, each)));
  return headings;
}

Json place_of(const Grid& grid, std::size_t point, std::optional<Grid::Dimension> but) {
  const Problem& problem = grid.problems[point];
  Json place = Json::object();
  if (!grid.parameter.empty() && but != Grid::kParameter) {
    place[grid.parameter] = grid.coordinate(point, Grid::kParameter);
  }
  if (but != Grid::kAlpha) place["alpha"] = problem.ensemble.alpha;
  if (but != Grid::kSize && problem.n() > 0) place["n"] = problem.ensemble.n;
  return place;
}

Height height_of(const std::function<std::optional<Estimate>(std::size_t)>& estimate) {
  return [estimate](std::size_t point) {
    const std::optional<Estimate> y = estimate(point);
    return y ? std::optional(with_bar(0, *y)) : std::nullopt;
  };
}

std::vector<Series> series_along(const Grid& grid, Grid::Dimension along, const std::string& name,
                                 const Height& height, Mark mark) {
  std::vector<Series> all;
  for (const auto& line : grid.lines(along)) {
    const std::string label = label_of(grid, line.front(), along);
    Series series{label.empty() ? name : label, mark, all.size()};
    for (const std::size_t point : line) {
      if (std::optional<Point> place = height(point)) {
        place->x = grid.coordinate(point, along);
        series.points.push_back(*place);
      }
    }
    all.push_back(std::move(series));
  }
  return all;
}

}  // namespace satdyn::compare
