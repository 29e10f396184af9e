#include "compare/report/thresholds.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compare/report/simulation.hpp"
#include "compare/report/sweep.hpp"

namespace satdyn::compare {
namespace {

Units units_at(double alpha, bool per_clause) {
  return per_clause && alpha > 0 ? Units::per_clause(alpha) : Units();
}

Json side_json(const std::optional<SideEstimate>& side) {
  if (!side) return {};
  Json json = as_json(std::optional(side->total));
  json.update({{"statistical", side->statistical}, {"systematic", side->systematic}});
  return json;
}

Json threshold_json(const ThresholdPoint& point, bool per_clause) {
  Json json = {{"measured", as_json(point.measured ? point.measured->value : std::nullopt)},
               {"predicted", Json::object()},
               {"predicted_error", Json::object()}};
  for (std::size_t i = 0; i < point.predictions.size(); ++i) {
    const std::string name(point.choice.closures[i]->name);
    const theory::Threshold& prediction = point.predictions[i];
    json["predicted"][name] = as_json(prediction.alpha_dyn);
    json["predicted_error"][name] = prediction.alpha_dyn ? Json(prediction.error) : Json();
  }
  if (!point.measured) return json;
  const MeasuredThreshold& measured = *point.measured;
  json.update({{"method", !measured.value   ? "bracket"
                          : measured.abrupt ? "bisection"
                                            : "extrapolation"},
               {"bracket",
                {{"low", measured.bracket.low},
                 {"high", measured.bracket.high},
                 {"n", static_cast<std::uint64_t>(measured.bracket.n)}}},
               {"from_above", side_json(measured.above)},
               {"from_below", side_json(measured.below)}});
  for (const ThresholdProbe& probe : measured.probes) {
    const Units units = units_at(probe.alpha, per_clause);
    json["probes"].push_back({{"alpha", probe.alpha},
                              {"n", static_cast<std::uint64_t>(probe.n)},
                              {"runs", probe.plateau.runs},
                              {"solved", probe.plateau.solved},
                              {"fitted", probe.fitted},
                              {"plateau", as_json(probe.plateau, units)},
                              {"t_solve", as_json(scaled(probe.t_solve, units.factor()))}});
  }
  return json;
}

Cell measured_cell(const MeasuredThreshold& measured) {
  return measured.value ? Cell(measured.value)
                        : fmt::format("between {:.4g} and {:.4g}", measured.bracket.low,
                                      measured.bracket.high);
}

Table lone_table(const ThresholdPoint& point) {
  Table table{"α_dyn (clauses per variable)"};
  if (const auto& measured = point.measured) {
    table.rows.push_back({"simulation", measured_cell(*measured)});
    for (const auto& [name, side] : {std::pair{"  from the plateau above", measured->above},
                                     {"  from the times below", measured->below}}) {
      if (!side) continue;
      table.rows.push_back({name, side->total,
                            fmt::format("{:.2g} statistical, {:.2g} systematic", side->statistical,
                                        side->systematic)});
    }
  }
  for (std::size_t i = 0; i < point.predictions.size(); ++i) {
    const theory::Threshold& prediction = point.predictions[i];
    table.rows.push_back(
        {std::string(point.choice.closures[i]->name), prediction.alpha_dyn,
         prediction.alpha_dyn ? fmt::format("numerical error {:.1g}", prediction.error) : ""});
  }
  return table;
}

Table sweep_table(const Grid& grid, std::span<const ThresholdPoint> points) {
  std::vector<std::string> closures;
  for (const ThresholdPoint& point : points) {
    for (const theory::Closure* closure : point.choice.closures)
      add_once(closures, std::string(closure->name));
  }
  Table table{"α_dyn (clauses per variable)", headings_of(grid)};
  if (points.front().measured) table.columns.emplace_back("simulation");
  table.columns = followed_by(table.columns, closures);
  for (std::size_t i = 0; i < points.size(); ++i) {
    auto& row = table.rows.emplace_back(cells_of(grid, i));
    if (const auto& measured = points[i].measured) row.push_back(measured_cell(*measured));
    for (const std::string& name : closures) {
      Cell& cell = row.emplace_back();
      for (std::size_t j = 0; j < points[i].predictions.size(); ++j) {
        if (points[i].choice.closures[j]->name == name) cell = points[i].predictions[j].alpha_dyn;
      }
    }
  }
  return table;
}

/// The probes that the result rests on: the fitted ones, or else those around the bracket.
std::vector<ThresholdProbe> decisive_probes(const MeasuredThreshold& measured) {
  std::vector<ThresholdProbe> probes = measured.probes;
  const double longest =
      std::max_element(probes.begin(), probes.end(), [](const auto& a, const auto& b) {
        return a.plateau.t_max < b.plateau.t_max;
      })->plateau.t_max;
  std::erase_if(probes, [&](const ThresholdProbe& probe) {
    const bool telling = probe.plateau.t_max == longest ||
                         (probe.t_solve && probe.alpha > 0.9 * measured.bracket.low);
    return measured.value ? !probe.fitted : !telling;
  });
  std::sort(probes.begin(), probes.end(),
            [](const auto& a, const auto& b) { return a.alpha < b.alpha; });
  return probes;
}

Series fitted_line(const std::optional<SideEstimate>& side, std::string label, bool per_clause) {
  Series line{std::move(label), Mark::kLine};
  for (const Sample& sample : side ? side->curve : std::vector<Sample>{}) {
    line.points.push_back({sample.x, units_at(sample.x, per_clause).shown(sample.y.value)});
  }
  return line;
}

void add_approach(Report& report, const std::string& subject, const ThresholdPoint& point,
                  bool per_clause) {
  const MeasuredThreshold& measured = point.measured.value();
  const Units common = units_at(1, per_clause);
  Table table{"Runs",
              {"α", "N", "solved", "length", fmt::format("energy ({})", common.energy_unit()),
               fmt::format("solving time ({})", common.time_unit())}};
  Series heights{measured.value ? "plateau" : "late energy", Mark::kPoints};
  Series times{"", Mark::kPoints};
  for (const ThresholdProbe& probe : decisive_probes(measured)) {
    const Units units = units_at(probe.alpha, per_clause);
    const bool unsolved = 2 * probe.plateau.solved <= probe.plateau.runs;
    const Estimate energy =
        probe.plateau.height.value_or(probe.plateau.last_level).scaled(units.factor());
    if (unsolved) heights.points.push_back(with_bar(probe.alpha, energy));
    if (probe.t_solve)
      times.points.push_back(with_bar(probe.alpha, probe.t_solve->scaled(units.factor())));
    table.rows.push_back({probe.alpha, probe.n,
                          fmt::format("{}/{}", probe.plateau.solved, probe.plateau.runs),
                          units.shown(probe.plateau.t_max), unsolved ? Cell(energy) : Cell(),
                          scaled(probe.t_solve, units.factor())});
  }
  report.tables.push_back(table);
  Panel above{{.label = common.energy_label(), .min = 0},
              {heights, fitted_line(measured.above, "fit", per_clause)}};
  Panel below{{fmt::format("t ({})", common.time_unit()), !measured.value},
              {times, fitted_line(measured.below, "", per_clause)}};
  const Series mark =
      measured.value
          ? Series{"α_dyn = " + readable(measured.value),
                   Mark::kUpright,
                   8,
                   {{measured.value->value, 0}}}
          : Series{
                "bracket", Mark::kSpan, 8, {{measured.bracket.low, 0}, {measured.bracket.high, 0}}};
  above.series.push_back(mark);
  below.series.push_back(mark);
  for (std::size_t i = 0; i < point.predictions.size(); ++i) {
    const auto& alpha = point.predictions[i].alpha_dyn;
    if (alpha)
      series_of(above, std::string(point.choice.closures[i]->name), Mark::kUpright)
          .points.push_back({*alpha, 0});
  }
  report.figures.push_back({"threshold", subject, {std::string(kAlphaLabel)}, {above, below}});
}

Figure phase_diagram(const std::string& subject, const Grid& grid,
                     std::span<const ThresholdPoint> points) {
  Panel panel{{"α_dyn (clauses per variable)"},
              {{"simulation", Mark::kPoints, 0}, {"bracket only", Mark::kPoints, 8}}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double x = grid.parameter.empty() ? grid.problems[i].ensemble.k : grid.values[i];
    if (const auto& measured = points[i].measured) {
      const Point bracket{x, (measured->bracket.low + measured->bracket.high) / 2,
                          measured->bracket.low, measured->bracket.high};
      panel.series[measured->value ? 0 : 1].points.push_back(
          measured->value ? with_bar(x, *measured->value) : bracket);
    }
    for (std::size_t j = 0; j < points[i].predictions.size(); ++j) {
      const auto& alpha = points[i].predictions[j].alpha_dyn;
      const std::string name(points[i].choice.closures[j]->name);
      if (alpha)
        series_of(panel, name, points.size() > 1 ? Mark::kComputed : Mark::kPoints)
            .points.push_back({x, *alpha});
    }
  }
  return {"phase-diagram",
          subject,
          {grid.parameter.empty() ? "K" : symbol_of(grid.parameter)},
          {panel}};
}

void explain_method(Report& report, const MeasuredThreshold& measured,
                    std::optional<double> precision) {
  if (!measured.value) {
    add_once(report.notes,
             fmt::format("Only a bracket where the energy does not settle on a plateau that "
                         "vanishes linearly: at N = {} runs solve near its lower end, and stall at "
                         "its upper end. A larger --budget narrows it.",
                         readable(measured.bracket.n)));
    return;
  }
  if (measured.abrupt) {
    add_once(report.notes,
             "Where the plateau ends abruptly, runs solve well above its extrapolated zero; the "
             "value then lies between where they solve and where they hold a plateau.");
  } else {
    add_once(
        report.notes,
        "The value joins the zero of the plateau above and the pole of the solving time below; "
        "its error includes the fits' systematic part.");
  }
  if (!measured.below && !measured.abrupt)
    add_once(report.notes,
             "Where the solving times do not bound their pole, the plateau alone gives the value.");
  if (precision && measured.value->error > *precision) {
    add_once(report.warnings,
             "the error is still above --precision; a larger --budget allows larger formulas");
  }
}

}  // namespace

Report threshold_report(const std::string& subject, const Grid& grid,
                        std::span<const ThresholdPoint> points, bool per_clause,
                        std::optional<double> precision) {
  const bool lone = points.size() == 1;
  Report report{.title = "Dynamical threshold of " + subject,
                .tables = {lone ? lone_table(points.front()) : sweep_table(grid, points)}};
  if (lone && points.front().measured) {
    add_approach(report, subject, points.front(), per_clause);
  } else {
    report.figures.push_back(phase_diagram(subject, grid, points));
  }
  Json all = Json::array();
  for (std::size_t i = 0; i < points.size(); ++i) {
    const ThresholdPoint& point = points[i];
    Json& json = all.emplace_back(Json::object());
    if (!grid.parameter.empty()) json[grid.parameter] = grid.values[i];
    json.update(threshold_json(point, per_clause));
    if (point.measured) explain_method(report, *point.measured, precision);
    add_remarks(report, point.choice, {});
    for (std::size_t j = 0; j < point.predictions.size(); ++j) {
      for (const std::string& warning : point.predictions[j].warnings) {
        add_once(report.warnings, fmt::format("{}{}{}: {}", point.choice.closures[j]->name,
                                              lone ? "" : " at ", label_of(grid, i), warning));
      }
    }
  }
  set_points(report, all);
  return report;
}

}  // namespace satdyn::compare
