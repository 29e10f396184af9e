#include <map>

#include <fmt/core.h>

#include "compare/cli/inputs.hpp"
#include "compare/cli/surveys.hpp"
#include "compare/measure/decimation.hpp"
#include "compare/measure/solving_time.hpp"
#include "compare/report/sweep.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::compare {
namespace {

struct Decimations {
  std::optional<Estimate> depth;
  std::optional<Estimate> complexity;
  std::optional<Estimate> cost_after;  // WalkSAT's median steps over N
  std::optional<Estimate> cost_before;
  std::size_t solved = 0;
  std::size_t released = 0;  // WalkSAT failed on what decimation left, and took the whole formula
  std::map<std::string, std::size_t> ends;
};

Decimations summarise(const Records& records, double n) {
  Decimations result;
  Mean depth;
  Mean complexity;
  Records after;
  Records before;
  for (const RunRecord& record : records) {
    depth.add(record.values.at("depth"));
    if (const auto value = record.value("complexity")) complexity.add(*value);
    ++result.ends[std::string(
        solvers::describe(static_cast<solvers::DecimationEnd>(record.values.at("end"))))];
    result.solved += record.solved ? 1U : 0U;
    const bool released = record.value("released") == 1;
    result.released += released ? 1U : 0U;
    after.emplace_back(record).solved = record.solved && !released;
    if (const auto steps = record.value("baseline_steps")) {
      RunRecord& baseline = before.emplace_back();
      baseline.solved = record.value("baseline_solved") == 1;
      baseline.steps = static_cast<std::uint64_t>(*steps);
    }
  }
  result.depth = depth.estimate();
  if (complexity.count() > 0) result.complexity = complexity.estimate();
  result.cost_after = SolvingTimes(after, n).quantile(0.5).estimate;
  if (!before.empty()) result.cost_before = SolvingTimes(before, n).quantile(0.5).estimate;
  return result;
}

void add_figures(Report& report, const std::string& subject, const Grid& grid,
                 const std::vector<Decimations>& points) {
  const Grid::Dimension along =
      grid.varies(Grid::kAlpha) || varying(grid).empty() ? Grid::kAlpha : varying(grid).front();
  const auto series = [&](std::optional<Estimate> Decimations::*which) {
    return series_along(grid, along, "",
                        height_of([&](std::size_t i) { return points[i].*which; }));
  };
  Panel costs{{"median WalkSAT cost (steps/N)", true}, series(&Decimations::cost_after)};
  const std::size_t lines = costs.series.size();
  costs.series = followed_by(costs.series, series(&Decimations::cost_before));
  for (std::size_t i = 0; i < costs.series.size(); ++i) {
    Series& each = costs.series[i];
    each.label = fmt::format("{} decimation{}{}", i < lines ? "after" : "without",
                             each.label.empty() ? "" : ", ", each.label);
    each.style = i;
  }
  const Axis x = axis_of(grid, along);
  report.figures = {{"depth",
                     subject,
                     x,
                     {{{"fraction of variables left after decimation", false, 0, 1.05},
                       series(&Decimations::depth)}}},
                    {"cost", subject, x, {costs}},
                    {"complexity",
                     subject,
                     x,
                     {{{"complexity Σ (nats per variable)"}, series(&Decimations::complexity)}}}};
}

Report decimation_report(const std::string& subject, const Grid& grid,
                         const std::vector<Records>& records) {
  Report report{.title = subject};
  Table table{
      .columns = followed_by(headings_of(grid), {"solved", "released", "depth", "complexity",
                                                 "cost after", "cost before", "decimation ended"})};
  std::vector<Decimations> points;
  Json all = Json::array();
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Decimations& point = points.emplace_back(summarise(records[i], grid.problems[i].n()));
    all.emplace_back(place_of(grid, i))
        .update({{"runs", records[i].size()},
                 {"solved", point.solved},
                 {"released", point.released},
                 {"depth", as_json(point.depth)},
                 {"complexity", as_json(point.complexity)},
                 {"cost_after", as_json(point.cost_after)},
                 {"cost_before", as_json(point.cost_before)},
                 {"ends", point.ends}});
    std::string ends;
    for (const auto& [end, count] : point.ends)
      ends += fmt::format("{}{} {}", ends.empty() ? "" : ", ", count, end);
    table.rows.push_back(
        followed_by(cells_of(grid, i),
                    {fmt::format("{}/{}", point.solved, records[i].size()), point.released,
                     point.depth, point.complexity, point.cost_after, point.cost_before, ends}));
  }
  set_points(report, all);
  report.tables.push_back(table);
  report.notes = {
      "Released counts the formulas on which decimation failed, so that WalkSAT took the whole "
      "formula; their cost after counts as cut off.",
      "Depth is the fraction of variables left. Complexity is in nats per variable, where the "
      "first surveys converged at ρ = 1.",
      "Costs are WalkSAT's median steps over the original N; absent if most were cut off, or "
      "before without --baseline."};
  add_figures(report, subject, grid, points);
  return report;
}

Job prepare_decimate(Options& options) {
  Grid grid = read_grid(options);
  std::string subject = describe(grid, options);
  subject = "Decimation, then " + subject;
  const std::vector<Problem> problems = std::exchange(grid.problems, {});
  if (problems.front().algorithm.name != "walksat")
    throw solvers::UsageError("decimation is finished by walksat alone");
  grid.parameter = "rho";
  grid.values = options.numbers("rho");
  std::vector<Batch> batches;
  for (const double rho : grid.values) {
    for (const Problem& problem : problems) {
      solvers::SurveyOptions survey =
          read_survey_options(options, steps_for(options.number("t-max"), problem.n()));
      survey.rho = rho;
      batches.push_back(decimation_batch(problem, survey, options.count("runs")));
      grid.problems.push_back(problem);
    }
  }
  return {[=](const Context& context) {
    return decimation_report(subject, grid, context.runner.run_all(batches));
  }};
}

}  // namespace

Command decimate_command() {
  return {"decimate",
          "Measure belief- or survey-guided decimation over many formulas",
          {"satdyn decimate --alpha 3.9:4.3:0.05 --n 5000 --plot depth.pdf",
           "satdyn decimate --alpha 4.1 --rho 0.95,1,1.05 --baseline"},
          join({{{"k", "3"},
                 {"n", "10000", true},
                 {"alpha", "", true},
                 {"planted"},
                 {"cnf"},
                 {"ignore-header"},
                 {"algo", "walksat"},
                 {"noise"}},
                survey_options(true),
                {{"runs", "10"}, {"t-max", "1000"}},
                output_options()}),
          prepare_decimate};
}

}  // namespace satdyn::compare
