#include <cmath>

#include <fmt/core.h>

#include "compare/measure/scaling.hpp"
#include "compare/report/solving_times.hpp"
#include "compare/report/sweep.hpp"

namespace satdyn::compare {
namespace {

/// Calls `analyse(first point, times)` for each line along a dimension that has `least` points.
template <typename Analyse>
void for_each_line(const Sweep& sweep, Grid::Dimension along, std::size_t least, Analyse analyse) {
  for (const auto& line : sweep.grid.lines(along)) {
    std::vector<TimesAt> times;
    for (const std::size_t i : line) {
      if (const auto& simulation = sweep.points[i].simulation) {
        times.push_back({sweep.grid.coordinate(i, along), &simulation->times});
      }
    }
    if (times.size() >= least) analyse(line.front(), times);
  }
}

void add_size_scaling(Report& report, const Sweep& sweep) {
  const Grid& grid = sweep.grid;
  Table table{"Scaling with N: exponents of the time per variable",
              followed_by(headings_of(grid, Grid::kSize),
                          {"verdict", "median", "quartile range", "variance", "mean at N = ∞"})};
  for_each_line(sweep, Grid::kSize, 2, [&](std::size_t first, std::span<const TimesAt> times) {
    const SizeScaling scaling = scale_with_size(times);
    const auto limit = scaled(scaling.limit, sweep.points[first].units.factor());
    report.results["scaling"]
        .emplace_back(place_of(grid, first, Grid::kSize))
        .update({{"verdict", scaling.verdict},
                 {"median_exponent", as_json(scaling.median_exponent)},
                 {"width_exponent", as_json(scaling.width_exponent)},
                 {"variance_exponent", as_json(scaling.variance_exponent)},
                 {"mean_limit", as_json(limit)}});
    table.rows.push_back(followed_by(cells_of(grid, first, Grid::kSize),
                                     {std::string(scaling.verdict), scaling.median_exponent,
                                      scaling.width_exponent, scaling.variance_exponent, limit}));
  });
  if (table.rows.empty()) return;
  report.tables.push_back(table);
  report.notes.push_back(
      fmt::format("Linear means that over the larger sizes the median grows more slowly than N^{}, "
                  "at 95% confidence.",
                  kLinearExponent));
}

void add_divergence(Report& report, const Sweep& sweep) {
  const Grid& grid = sweep.grid;
  Table table{"Fit of the median steps per variable to (α_max − α)^−b",
              followed_by(headings_of(grid, Grid::kAlpha), {"α_max", "b", "p of fit"})};
  Panel panel{{"median solving time (steps/N)", true}};
  for_each_line(sweep, Grid::kAlpha, 4, [&](std::size_t first, std::span<const TimesAt> times) {
    const std::optional<Divergence> fit = diverge_with_alpha(times);
    const auto pole = fit ? std::optional(fit->pole) : std::nullopt;
    const auto exponent = fit ? std::optional(fit->exponent) : std::nullopt;
    const auto quality = fit ? std::optional(fit->quality) : std::nullopt;
    report.results["divergence"]
        .emplace_back(place_of(grid, first, Grid::kAlpha))
        .update({{"alpha_max", as_json(pole)},
                 {"exponent", as_json(exponent)},
                 {"fit_probability", as_json(quality)}});
    table.rows.push_back(
        followed_by(cells_of(grid, first, Grid::kAlpha), {pole, exponent, quality}));
    add_once(
        report.notes,
        fit ? "The error of α_max holds only if the power law does; `threshold` does not assume it."
            : "Where α_max is absent, the medians do not bound it.");
    if (!fit) return;
    const std::string label = label_of(grid, first, Grid::kAlpha);
    Series points{
        fmt::format("{}{}α_max = {:.3f}", label, label.empty() ? "" : ", ", fit->pole.value),
        Mark::kPoints, table.rows.size() - 1};
    Series line{"", Mark::kLine, points.style};
    for (const TimesAt& at : times) {
      const auto median = at.times->quantile(0.5).estimate;
      if (!median) continue;
      const double distance = fit->pole.value - at.x;
      points.points.push_back(with_bar(distance, *median));
      line.points.push_back({distance, fit->amplitude * std::pow(distance, -fit->exponent.value)});
    }
    panel.series.insert(panel.series.end(), {line, points});
  });
  if (table.rows.empty()) return;
  report.tables.push_back(table);
  report.figures.push_back({"divergence", sweep.subject, {"α_max − α", true}, {panel}});
}

void add_optimum(Report& report, const Sweep& sweep) {
  const Grid& grid = sweep.grid;
  const std::string symbol = symbol_of(grid.parameter);
  Table table{"Best " + symbol, followed_by(headings_of(grid, Grid::kParameter),
                                            {"best tried", "its median", "vertex of parabola"})};
  std::vector<std::optional<Estimate>> best(grid.problems.size());
  std::vector<std::optional<Estimate>> best_time(grid.problems.size());
  for_each_line(sweep, Grid::kParameter, 2, [&](std::size_t first, std::span<const TimesAt> times) {
    const std::optional<Optimum> optimum = best_parameter(times);
    if (!optimum) return;
    best[first] = optimum->vertex;
    const Estimate median = optimum->median.scaled(sweep.points[first].units.factor());
    best_time[first] = median;
    report.results["optimum"]
        .emplace_back(place_of(grid, first, Grid::kParameter))
        .update({{"parameter", grid.parameter},
                 {"best_tried", optimum->best_point},
                 {"median", as_json(median)},
                 {"at_edge", optimum->at_edge},
                 {"vertex", as_json(optimum->vertex)}});
    table.rows.push_back(followed_by(cells_of(grid, first, Grid::kParameter),
                                     {optimum->best_point, median,
                                      optimum->vertex    ? Cell(optimum->vertex)
                                      : optimum->at_edge ? "none: at the end of the list"
                                                         : "none: no clear minimum"}));
  });
  if (table.rows.empty()) return;
  report.tables.push_back(table);
  if (!grid.varies(Grid::kAlpha)) return;
  // The first lines along α are those of the first value, where the optima are kept.
  const auto figure = [&](const std::string& name, const Axis& y,
                          const std::vector<std::optional<Estimate>>& values) {
    Panel panel{y, series_along(grid, Grid::kAlpha, "",
                                height_of([&](std::size_t i) { return values[i]; }))};
    panel.series.resize(grid.sizes.size());
    for (std::size_t i = 0; i < grid.sizes.size(); ++i)
      panel.series[i].label = "N = " + readable(grid.sizes[i]);
    report.figures.push_back({name, sweep.subject, axis_of(grid, Grid::kAlpha), {panel}});
  };
  figure("best-parameter", {"best " + symbol}, best);
  figure("best-time",
         {fmt::format("median solving time at the best {} ({})", symbol,
                      sweep.points.front().units.time_unit()),
          true},
         best_time);
}

}  // namespace

void add_trends(Report& report, const Sweep& sweep) {
  add_size_scaling(report, sweep);
  add_divergence(report, sweep);
  add_optimum(report, sweep);
}

}  // namespace satdyn::compare
