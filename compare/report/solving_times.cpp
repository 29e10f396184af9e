#include "compare/report/solving_times.hpp"

#include <set>

#include <fmt/core.h>

#include "compare/report/predictions.hpp"
#include "compare/report/simulation.hpp"
#include "compare/report/sweep.hpp"

namespace satdyn::compare {
namespace {

constexpr std::size_t kMostCurves = 12;

std::set<std::string> mean_names(const Sweep& sweep) {
  std::set<std::string> names;
  for (const SweepPoint& point : sweep.points) {
    if (!point.simulation) continue;
    for (const auto& mean : point.simulation->means) names.insert(mean.first);
  }
  return names;
}

void add_points(Report& report, const Sweep& sweep) {
  const Units& common = sweep.points.front().units;
  const std::set<std::string> names = mean_names(sweep);
  Table table{fmt::format("Solving time ({})", common.time_unit()),
              followed_by(headings_of(sweep.grid), {"solved", "median", "quartiles", "mean"})};
  table.columns.insert(table.columns.end(), names.begin(), names.end());
  Json points = Json::array();
  for (std::size_t i = 0; i < sweep.points.size(); ++i) {
    const auto& [units, simulation, predictions] = sweep.points[i];
    if (!simulation) continue;
    Json& json = points.emplace_back(place_of(sweep.grid, i));
    json.update(as_json(*simulation, sweep.grid.problems[i], sweep.times, units));
    const SolvingTimes& times = simulation->times;
    const auto quartile = [&, &units = units](double probability) {
      const auto value = times.quantile(probability).value;
      return value ? fmt::format("{:.4g}", units.shown(*value)) : "cut off";
    };
    const bool all_solved = times.times().size() == times.runs();
    auto& row = table.rows.emplace_back(
        followed_by(cells_of(sweep.grid, i),
                    {fmt::format("{}/{}", times.times().size(), times.runs()),
                     scaled(times.quantile(0.5).estimate, units.factor()),
                     quartile(0.25) + " to " + quartile(0.75),
                     all_solved ? Cell(times.restricted_mean().scaled(units.factor())) : Cell()}));
    for (const std::string& name : names) row.emplace_back(shown_mean(*simulation, name, units));
    if (!all_solved) {
      add_once(report.notes,
               "A mean needs every run solved, and a median half of them; the others were cut off "
               "at --t-max.");
    }
    for (const theory::Prediction& prediction : predictions.made) {
      json["predicted_t_solve"][prediction.closure] =
          as_json(scaled(prediction.t_solve, units.factor()));
      add_once(table.columns, prediction.closure);
      row.emplace_back(scaled(prediction.t_solve, units.factor()));
    }
    add_remarks(report, {}, predictions, label_of(sweep.grid, i));
  }
  if (points.size() < sweep.points.size()) {
    report.warnings.push_back(fmt::format("only {} of {} points have all their runs", points.size(),
                                          sweep.points.size()));
  }
  report.summary = flatten(points);
  report.results["points"] = std::move(points);
  report.tables.push_back(table);
}

Figure median_figure(const Sweep& sweep, Grid::Dimension along) {
  const auto median = [&sweep](std::size_t i) -> std::optional<Point> {
    const SweepPoint& point = sweep.points[i];
    if (!point.simulation) return std::nullopt;
    const SolvingTimes& times = point.simulation->times;
    const auto shown = [&](double p) {
      return point.units.shown(times.quantile(p).value.value_or(times.cut_off()));
    };
    return times.quantile(0.5).value ? std::optional(Point{0, shown(0.5), shown(0.25), shown(0.75)})
                                     : std::nullopt;
  };
  const std::string label = fmt::format("median solving time ({}), with quartiles",
                                        sweep.points.front().units.time_unit());
  Panel panel{{label, true}, series_along(sweep.grid, along, "simulation", median)};
  if (along == Grid::kAlpha && !sweep.grid.varies(Grid::kParameter)) {
    const auto lines = sweep.grid.lines(along);
    for (const std::size_t i : lines.back()) {
      for (const theory::Prediction& prediction : sweep.points[i].predictions.made) {
        if (!prediction.t_solve) continue;
        series_of(panel, prediction.closure, Mark::kComputed)
            .points.push_back({sweep.grid.coordinate(i, along),
                               sweep.points[i].units.shown(*prediction.t_solve)});
      }
    }
  }
  return {
      "time-by-" + name_of(sweep.grid, along), sweep.subject, axis_of(sweep.grid, along), {panel}};
}

using Quantity = std::function<std::optional<Estimate>(const Simulation&, const Units&, double n)>;

Figure quantity_figure(const Sweep& sweep, Grid::Dimension along, std::string name, const Axis& y,
                       const Quantity& quantity) {
  std::replace(name.begin(), name.end(), '_', '-');
  const Height height = height_of([&](std::size_t i) {
    const SweepPoint& point = sweep.points[i];
    return point.simulation ? quantity(*point.simulation, point.units, sweep.grid.problems[i].n())
                            : std::nullopt;
  });
  return {name,
          sweep.subject,
          axis_of(sweep.grid, along),
          {{y, series_along(sweep.grid, along, "simulation", height)}}};
}

void add_moment_figures(Report& report, const Sweep& sweep) {
  const std::string unit = sweep.points.front().units.time_unit();
  report.figures.push_back(quantity_figure(
      sweep, Grid::kSize, "mean-by-n", {fmt::format("mean solving time ({})", unit), true},
      [](const Simulation& simulation, const Units& units, double /*n*/) {
        const auto moments = simulation.times.moments();
        return moments ? std::optional(moments->mean.scaled(units.factor())) : std::nullopt;
      }));
  report.figures.push_back(
      quantity_figure(sweep, Grid::kSize, "width-by-n",
                      {fmt::format("interquartile range of solving time ({})", unit), true},
                      [](const Simulation& simulation, const Units& units, double /*n*/) {
                        return scaled(simulation.times.interquartile_range(), units.factor());
                      }));
  report.figures.push_back(
      quantity_figure(sweep, sweep.grid.varies(Grid::kAlpha) ? Grid::kAlpha : Grid::kSize,
                      "variance", {fmt::format("N × variance of solving time ({})²", unit), true},
                      [](const Simulation& simulation, const Units& units, double n) {
                        const auto moments = simulation.times.moments();
                        return scaled(moments ? moments->variance : std::nullopt,
                                      n * units.factor() * units.factor());
                      }));
}

void add_run_figures(Report& report, const Sweep& sweep) {
  const Units& common = sweep.points.front().units;
  Panel distributions{{"fraction of runs solved", false, 0, 1}};
  Panel energies{{common.energy_label(), sweep.log_time}};
  for (std::size_t i = 0; i < sweep.points.size(); ++i) {
    const SweepPoint& point = sweep.points[i];
    if (!point.simulation) continue;
    const std::string label = label_of(sweep.grid, i);
    distributions.series.push_back(distribution(point.simulation->times, point.units, label, i));
    Series& curve = energies.series.emplace_back(Series{label, Mark::kBand, i});
    for (std::size_t j = 0; j < sweep.times.size(); ++j) {
      curve.points.push_back(
          with_bar(sweep.times[j], point.simulation->curve.e[j].scaled(point.units.factor())));
    }
  }
  report.figures.push_back(
      {"distribution", sweep.subject, {"solving " + common.time_label(), true}, {distributions}});
  report.figures.push_back(
      {"energy", sweep.subject, time_axis(energies, common, sweep.log_time), {energies}});
}

}  // namespace

Report sweep_report(const Sweep& sweep) {
  Report report{.title = "Simulation of " + sweep.subject};
  add_points(report, sweep);
  const std::vector<Grid::Dimension> dimensions = varying(sweep.grid);
  for (const Grid::Dimension along : dimensions)
    report.figures.push_back(median_figure(sweep, along));
  if (sweep.points.size() <= kMostCurves) add_run_figures(report, sweep);
  if (sweep.grid.varies(Grid::kSize)) add_moment_figures(report, sweep);
  for (const std::string& name : mean_names(sweep)) {
    report.figures.push_back(quantity_figure(
        sweep, dimensions.front(), name, {caption_of(name, sweep.points.front().units)},
        [&name](const Simulation& simulation, const Units& units, double /*n*/) {
          return shown_mean(simulation, name, units);
        }));
  }
  add_trends(report, sweep);
  return report;
}

}  // namespace satdyn::compare
