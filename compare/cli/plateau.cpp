#include "compare/cli/closures.hpp"
#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/measure/plateau_runs.hpp"
#include "compare/report/plateaus.hpp"
#include "solvers/support/parallel.hpp"

namespace satdyn::compare {
namespace {

void measure(const Grid& grid, const std::vector<PlateauEffort>& efforts, bool fluctuations,
             std::vector<PlateauPoint>& points, Runner& runner) {
  const std::vector<Plateau> plateaus = measure_plateaus(grid.problems, efforts, runner);
  for (PlateauPoint& point : points) {
    for (const std::size_t i : point.line) point.plateaus.push_back(plateaus[i]);
    const std::size_t largest = point.line.back();
    if (!fluctuations || !plateaus[largest].height) continue;
    point.fluctuations = measure_fluctuations(grid.problems[largest], plateaus[largest],
                                              efforts[largest].seconds / 2, runner);
  }
}

std::vector<PlateauEffort> read_efforts(Options& options, const Grid& grid, double seconds) {
  std::vector<PlateauEffort> efforts;
  for (const Problem& problem : grid.problems) {
    const double factor = read_units(options, problem).per_variable(1);
    efforts.push_back({.seconds = seconds / static_cast<double>(grid.problems.size()),
                       .spend_all = options.given("budget"),
                       // Extrapolation in 1/N widens the error.
                       .precision = scaled(options.maybe("precision"),
                                           grid.varies(Grid::kSize) ? factor / 2 : factor),
                       .t_max = scaled(options.maybe("t-max"), factor),
                       .runs = read_runs(options)});
  }
  return efforts;
}

Job prepare_plateau(Options& options) {
  const bool simulated = !options.flag("theory-only");
  const bool fluctuations = options.flag("fluctuations");
  if (simulated) {
    options.settle("n", fluctuations ? "5000" : "100000");
  } else {
    options.exclude({"fluctuations", "runs", "t-max", "budget", "precision"},
                    "does not go with --theory-only");
  }
  Grid grid = read_grid(options, simulated);
  std::vector<PlateauPoint> points;
  for (const auto& line : grid.lines(Grid::kSize)) {
    Problem& largest = grid.problems[line.back()];
    points.push_back({line, read_units(options, largest), choose_closures(options, largest)});
    if (!simulated)
      require_a_closure(!points.back().choice.closures.empty(), points.back().choice.skipped);
  }
  const auto seconds = simulated ? std::optional(read_budget(options)) : std::nullopt;
  const auto efforts =
      simulated ? read_efforts(options, grid, *seconds) : std::vector<PlateauEffort>{};
  return {[=, subject = describe(grid, options),
           precision = options.maybe("precision")](const Context& context) {
            std::vector<PlateauPoint> done = points;
            if (simulated) measure(grid, efforts, fluctuations, done, context.runner);
            if (context.runs_only) return Report{};
            solvers::parallel_for(done.size(), context.threads, [&](std::size_t i) {
              done[i].predictions = predict_all(
                  done[i].choice, grid.problems[done[i].line.back()].model(), {}, context.threads);
            });
            return plateau_report(subject, grid, done, precision);
          },
          seconds};
}

}  // namespace

Command plateau_command() {
  return {"plateau",
          "Measure and predict the height of the energy plateau",
          {"satdyn plateau --alpha 3:4:0.25 --plot plateau.pdf",
           "satdyn plateau --algo fms --eta 0.7 --alpha 3.8 --n 1e4,3e4,1e5",
           "satdyn plateau --alpha 3.5 --fluctuations --plot rate.svg",
           "satdyn plateau --alpha 2:5:0.1 --theory-only --csv"},
          join({formula_options("", true),
                {{"one-formula"}},
                algorithm_options(true),
                {{"runs"},
                 {"t-max"},
                 {"init"},
                 {"budget"},
                 {"precision"},
                 {"fluctuations"},
                 {"units", "variable"},
                 {"theory-only"}},
                theory_options(),
                output_options()}),
          prepare_plateau};
}

}  // namespace satdyn::compare
