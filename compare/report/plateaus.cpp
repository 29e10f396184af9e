#include "compare/report/plateaus.hpp"

#include <fmt/core.h>

#include "compare/measure/plateau_runs.hpp"
#include "compare/report/simulation.hpp"
#include "compare/report/sweep.hpp"
#include "theory/exact/xorsat_moments.hpp"

namespace satdyn::compare {
namespace {

/// The limit of large N if the sizes give one, or else the height at the largest size.
std::optional<Estimate> measured_height(const Grid& grid, const PlateauPoint& point) {
  if (point.plateaus.empty()) return std::nullopt;
  const auto limit = extrapolate_plateau(grid.sizes, point.plateaus);
  return scaled(limit ? limit : point.plateaus.back().height, point.units.factor());
}

/// Energies that are no closure's plateau, but belong beside it.
std::vector<std::pair<std::string, double>> landmarks(const Problem& problem,
                                                      const PlateauPoint& point) {
  std::vector<std::pair<std::string, double>> marks;
  const double alpha = problem.ensemble.alpha;
  if (problem.ensemble.is_xor && !problem.fixed) {
    marks = {{"first_moment", alpha * theory::first_moment_energy(alpha)},
             {"second_moment", alpha * theory::second_moment_energy(problem.ensemble.k, alpha)}};
  }
  for (const theory::Prediction& prediction : point.predictions.made) {
    const auto ground = prediction.details.find("ground_state");
    if (ground != prediction.details.end()) marks.emplace_back(*ground);
  }
  for (auto& mark : marks) mark.second = point.units.shown(mark.second);
  return marks;
}

Json plateau_json(const Grid& grid, const PlateauPoint& point) {
  Json json = place_of(grid, point.line.front(), Grid::kSize);
  json["measured"] = as_json(measured_height(grid, point));
  if (!point.plateaus.empty()) {
    json["status"] = name_of(point.plateaus.back().status);
    json["extrapolated"] = extrapolate_plateau(grid.sizes, point.plateaus).has_value();
    json["runs"] = point.plateaus.back().runs;
    json["solved"] = point.plateaus.back().solved;
  }
  json["predicted"] = Json::object();
  for (const theory::Prediction& prediction : point.predictions.made) {
    json["predicted"][prediction.closure] =
        as_json(scaled(prediction.plateau, point.units.factor()));
  }
  for (const auto& [name, energy] : landmarks(grid.problems[point.line.front()], point))
    json[name] = energy;
  for (std::size_t i = 0; i < point.plateaus.size(); ++i) {
    const Plateau& plateau = point.plateaus[i];
    json["sizes"].push_back({{"n", grid.problems[point.line[i]].ensemble.n},
                             {"runs", plateau.runs},
                             {"solved", plateau.solved},
                             {"plateau", as_json(plateau, point.units)}});
  }
  return json;
}

Table heights_table(const Grid& grid, std::span<const PlateauPoint> points) {
  std::vector<std::string> closures;
  for (const PlateauPoint& point : points) {
    for (const theory::Prediction& prediction : point.predictions.made)
      add_once(closures, prediction.closure);
  }
  const bool simulated = !points.front().plateaus.empty();
  Table table{fmt::format("Plateau ({})", points.front().units.energy_unit()),
              headings_of(grid, Grid::kSize)};
  if (simulated) table.columns.emplace_back("measured");
  table.columns = followed_by(table.columns, closures);
  for (const PlateauPoint& point : points) {
    auto& row = table.rows.emplace_back(cells_of(grid, point.line.front(), Grid::kSize));
    if (simulated) {
      const auto height = measured_height(grid, point);
      row.push_back(height ? Cell(height)
                           : fmt::format("none: {}", name_of(point.plateaus.back().status)));
    }
    for (const std::string& closure : closures) {
      Cell& cell = row.emplace_back();
      for (const theory::Prediction& prediction : point.predictions.made) {
        if (prediction.closure == closure) cell = scaled(prediction.plateau, point.units.factor());
      }
    }
  }
  return table;
}

void describe_plateau_runs(Report& report, const Grid& grid, std::span<const PlateauPoint> points) {
  Table table{"Runs", followed_by(headings_of(grid, Grid::kSize),
                                  {"N", "runs", "solved", "averaged over t", "plateau"})};
  for (const PlateauPoint& point : points) {
    for (std::size_t i = 0; i < point.plateaus.size(); ++i) {
      const Plateau& plateau = point.plateaus[i];
      const std::string window = fmt::format("{:.4g} to {:.4g}", point.units.shown(plateau.from_t),
                                             point.units.shown(plateau.t_max));
      table.rows.push_back(followed_by(
          cells_of(grid, point.line[i], Grid::kSize),
          {grid.sizes[i], plateau.runs, plateau.solved, plateau.height ? Cell(window) : Cell(),
           scaled(plateau.height, point.units.factor())}));
      if (plateau.height && plateau.runs - plateau.solved == 1) {
        add_once(report.warnings,
                 "an error from a single run leaves out the scatter between formulas");
      }
      if (plateau.height && plateau.solved == 0) continue;
      const std::string label = label_of(grid, point.line[i]);
      report.notes.push_back(label + (label.empty() ? "" : ". ") + explain(plateau, point.units));
    }
  }
  if (table.rows.empty()) return;
  report.tables.push_back(table);
  report.notes.emplace_back(grid.problems.front().fixed
                                ? "Each run gives one time average, and ± is the standard error "
                                  "between runs on this one formula."
                                : "Each run has its own formula and gives one time average; ± is "
                                  "the standard error between runs.");
  if (grid.varies(Grid::kSize)) {
    report.notes.emplace_back(
        "The measured value is extrapolated linearly in 1/N where two or more sizes have a "
        "plateau.");
  }
}

Figure heights_figure(const std::string& subject, const Grid& grid,
                      std::span<const PlateauPoint> points) {
  const Grid::Dimension along =
      grid.varies(Grid::kAlpha) || !grid.varies(Grid::kParameter) ? Grid::kAlpha : Grid::kParameter;
  const bool one_line = along == Grid::kParameter || !grid.varies(Grid::kParameter);
  const Mark theory = points.size() > 1 ? Mark::kComputed : Mark::kPoints;
  Panel panel{{.label = points.front().units.energy_label("plateau energy"), .min = 0},
              {{"simulation", Mark::kPoints}, {"runs solve", Mark::kPoints}}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const PlateauPoint& point = points[i];
    const double x = grid.coordinate(point.line.front(), along);
    const bool solved =
        !point.plateaus.empty() && point.plateaus.back().status == Plateau::Status::kSolved;
    if (const auto height = measured_height(grid, point); height || solved) {
      Series& series = one_line
                           ? series_of(panel, height ? "simulation" : "runs solve", Mark::kPoints)
                           : series_of(panel,
                                       fmt::format("{} = {:g}", symbol_of(grid.parameter),
                                                   grid.values[i / grid.alphas.size()]),
                                       Mark::kJoined);
      series.style = one_line ? (height ? 0 : 8) : i / grid.alphas.size();
      series.points.push_back(with_bar(x, height.value_or(Estimate{})));
    }
    if (!one_line && !point.plateaus.empty()) continue;
    for (const theory::Prediction& prediction : point.predictions.made) {
      if (!prediction.plateau) continue;
      series_of(panel, prediction.closure, one_line ? theory : Mark::kPoints)
          .points.push_back({x, point.units.shown(*prediction.plateau)});
    }
    std::size_t style = 5;
    for (auto [name, energy] : landmarks(grid.problems[point.line.front()], point)) {
      std::replace(name.begin(), name.end(), '_', ' ');
      Series& series = series_of(panel, name, theory);
      series.style = style++;
      series.points.push_back({x, energy});
    }
  }
  return {"plateau", subject, axis_of(grid, along), {panel}};
}

Figure sizes_figure(const std::string& subject, const Grid& grid,
                    std::span<const PlateauPoint> points) {
  Panel panel{{points.front().units.energy_label("plateau energy")}};
  for (const PlateauPoint& point : points) {
    const auto limit =
        scaled(extrapolate_plateau(grid.sizes, point.plateaus), point.units.factor());
    if (!limit) continue;
    const std::string label = label_of(grid, point.line.front(), Grid::kSize);
    Series series{label.empty() ? "simulation, and its limit" : label, Mark::kJoined,
                  panel.series.size()};
    for (std::size_t i = 0; i < point.plateaus.size(); ++i) {
      if (const auto height = scaled(point.plateaus[i].height, point.units.factor())) {
        series.points.push_back(with_bar(1 / grid.sizes[i], *height));
      }
    }
    series.points.push_back(with_bar(0, *limit));
    panel.series.push_back(series);
  }
  return {"extrapolation", subject, {"1/N"}, {panel}};
}

/// The energy against time at the largest size, with the part that was averaged.
Figure transient_figure(const std::string& subject, const PlateauPoint& point) {
  const Plateau& plateau = point.plateaus.back();
  const Units& units = point.units;
  const double end = units.shown(plateau.t_max);
  Panel panel{{units.energy_label("energy")}};
  if (const auto height = scaled(plateau.height, units.factor())) {
    const double from = units.shown(plateau.from_t);
    panel.series = {{"averaged", Mark::kSpan, 8, {{from, 0}, {end, 0}}},
                    {"plateau " + readable(height),
                     Mark::kBand,
                     0,
                     {with_bar(from, *height), with_bar(end, *height)}}};
  }
  Series& blocks = series_of(panel, "simulation", Mark::kPoints);
  blocks.style = 0;
  for (std::size_t i = 0; i < plateau.blocks.size(); ++i) {
    const double share =
        (static_cast<double>(i) + 0.5) / static_cast<double>(plateau.blocks.size());
    blocks.points.push_back(with_bar(share * end, plateau.blocks[i].scaled(units.factor())));
  }
  for (const theory::Prediction& prediction : point.predictions.made) {
    if (!prediction.plateau) continue;
    const double height = units.shown(*prediction.plateau);
    series_of(panel, prediction.closure, Mark::kLine).points = {{0, height}, {end, height}};
  }
  return {"transient", subject, {.label = units.time_label(), .min = 0, .max = end}, {panel}};
}

}  // namespace

Report plateau_report(const std::string& subject, const Grid& grid,
                      std::span<const PlateauPoint> points, std::optional<double> precision) {
  Report report{.title = "Plateau of " + subject, .tables = {heights_table(grid, points)}};
  describe_plateau_runs(report, grid, points);
  Json all = Json::array();
  for (const PlateauPoint& point : points) {
    const std::string label = label_of(grid, point.line.front(), Grid::kSize);
    Json& json = all.emplace_back(plateau_json(grid, point));
    add_remarks(report, point.choice, point.predictions, label);
    if (point.fluctuations) {
      add_fluctuations(report, json,
                       label.empty() ? subject : fmt::format("{}, {}", subject, label),
                       grid.problems[point.line.back()], *point.fluctuations, point.units);
    }
    if (precision && error_of(measured_height(grid, point)) > precision) {
      add_once(report.warnings,
               "the error is still above --precision; a larger --budget allows more runs");
    }
  }
  const bool sizes_first = points.size() == 1 && grid.varies(Grid::kSize);
  report.figures.push_back(heights_figure(subject, grid, points));
  report.figures.insert(report.figures.end() - (sizes_first ? 1 : 0),
                        sizes_figure(subject, grid, points));
  if (points.size() == 1 && !points[0].plateaus.empty() &&
      !points[0].plateaus.back().blocks.empty()) {
    report.figures.insert(report.figures.end() - (sizes_first ? 0 : 2),
                          transient_figure(subject, points[0]));
  }
  set_points(report, all);
  return report;
}

}  // namespace satdyn::compare
