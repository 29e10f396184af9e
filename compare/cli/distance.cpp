#include "compare/measure/distance.hpp"

#include <fmt/core.h>

#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/report/sweep.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::compare {
namespace {

/// The runs from one starting distance, on all formulas of a point.
struct Ends {
  std::size_t runs = 0;
  std::size_t without_reference = 0;
  std::vector<double> distances;
  Estimate mean;
};

/// With several formulas, each gives one mean, so that the error holds their scatter.
Ends gather(std::span<const Records> records, std::size_t first, std::size_t stride,
            std::size_t formulas) {
  Ends ends;
  Mean over_formulas;
  for (std::size_t formula = 0; formula < formulas; ++formula) {
    const std::size_t before = ends.distances.size();
    for (const RunRecord& record : records[first + formula * stride]) {
      ++(record.value("no_reference") ? ends.without_reference : ends.runs);
      if (const auto distance = record.value("distance")) ends.distances.push_back(*distance);
    }
    if (ends.distances.size() > before)
      over_formulas.add(mean_of(std::span(ends.distances).subspan(before)).value);
  }
  ends.mean = formulas > 1 ? over_formulas.estimate() : mean_of(ends.distances);
  return ends;
}

Report distance_report(const std::string& subject, const Grid& grid,
                       const std::vector<double>& starts, std::size_t formulas,
                       const std::vector<Records>& records) {
  Report report{.title = "Distances reached by " + subject};
  Table table{"Hamming distance from the reference solution, over N",
              followed_by(headings_of(grid), {"start", "solved", "end"})};
  Panel panel{{.label = "distance reached / N: mean and range", .min = 0}};
  Json points = Json::array();
  for (std::size_t point = 0; point < grid.problems.size(); ++point) {
    const std::string label = label_of(grid, point);
    Series series{label.empty() ? "simulation" : label, Mark::kJoined, point};
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const Ends ends =
          gather(records, point * formulas * starts.size() + i, starts.size(), formulas);
      const auto mean = ends.distances.empty() ? std::nullopt : std::optional(ends.mean);
      points.emplace_back(place_of(grid, point))
          .update({{"start", starts[i]},
                   {"runs", ends.runs},
                   {"solved", ends.distances.size()},
                   {"end", as_json(mean)},
                   {"ends", ends.distances}});
      table.rows.push_back(
          followed_by(cells_of(grid, point),
                      {starts[i], fmt::format("{}/{}", ends.distances.size(), ends.runs), mean}));
      if (mean) {
        const auto [least, greatest] =
            std::minmax_element(ends.distances.begin(), ends.distances.end());
        series.points.push_back({starts[i], mean->value, *least, *greatest});
      }
      if (ends.without_reference > 0) {
        add_once(report.warnings,
                 "on some formula no reference solution was found within --t-max; it is left out");
      }
      if (ends.distances.size() < ends.runs)
        add_once(report.notes, "Runs that were cut off at --t-max have no end, and are left out.");
    }
    panel.series.push_back(series);
  }
  report.summary = flatten(points);
  report.results["points"] = points;
  report.tables.push_back(table);
  report.figures.push_back({"distance", subject, {"distance of the start / N"}, {panel}});
  return report;
}

Job prepare_distance(Options& options) {
  if (options.given("cnf") || options.given("init")) {
    options.exclude({"formulas"}, "does not go with --cnf or --init");
    options.settle("formulas", 1);
  }
  const Grid grid = read_grid(options);
  const std::vector<double> starts = options.numbers("distances");
  const std::size_t formulas = options.count("formulas");
  if (grid.problems.size() * formulas * starts.size() > kMaxGridPoints) {
    throw solvers::InputError(
        fmt::format("the grid has more than the limit of {} points", kMaxGridPoints));
  }
  std::vector<Batch> batches;
  for (const Problem& problem : grid.problems) {
    const std::uint64_t max_steps = steps_for(options.number("t-max"), problem.n());
    for (std::size_t formula = 0; formula < formulas; ++formula) {
      batches = followed_by(std::move(batches), distance_batches(problem, formula, starts,
                                                                 max_steps, options.count("runs")));
    }
  }
  return {[=, subject = describe(grid, options)](const Context& context) {
    return distance_report(subject, grid, starts, formulas, context.runner.run_all(batches));
  }};
}

}  // namespace

Command distance_command() {
  return {"distance",
          "Probe x-satisfiability: start near a solution, and see how far from it the search ends",
          {"satdyn distance --algo fms --eta 0.3 --alpha 4 --plot distance.pdf",
           "satdyn distance --algo walksat --cnf formula.cnf --init solution.txt --distances "
           "0.01,0.1,0.5"},
          join({formula_options("10000", true),
                algorithm_options(true),
                {{"distances", "0:0.5:0.025", true},
                 {"formulas", "1"},
                 {"runs", "4"},
                 {"t-max", "10000"},
                 {"init"}},
                output_options()}),
          prepare_distance};
}

}  // namespace satdyn::compare
