#include <fmt/core.h>

#include "compare/cli/closures.hpp"
#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/cli/own_data.hpp"
#include "compare/report/simulation.hpp"

namespace satdyn::compare {
namespace {

Job prepare_own_data(Options& options) {
  options.exclude({"runs", "t-max", "times", "points"},
                  "does not go with --data, whose table sets the times");
  Grid grid = read_grid(options, false);
  Problem& problem = grid.problems.front();
  const ClosureChoice choice = choose_closures(options, problem);
  require_a_closure(!choice.closures.empty(), choice.skipped);
  Comparison comparison = read_own_data(options, problem);
  comparison.subject = describe(grid, options);
  comparison.log_time = options.flag("log-time");
  return {[=](const Context& context) {
    if (context.runs_only) return Report{};
    const Units& units = comparison.units;
    Report report{.title = fmt::format("{} against the theory of {}", comparison.curve_label,
                                       comparison.subject)};
    report.results["simulation"] = {{"curve", as_json(comparison.curve, comparison.times, units)},
                                    {"plateau", as_json(comparison.plateau, units)}};
    report.tables.push_back({.title = "Data",
                             .rows = {{"rows", comparison.times.size()},
                                      {"plateau", scaled(comparison.plateau.height, units.factor()),
                                       units.energy_unit()}}});
    report.notes.push_back(explain(comparison.plateau, units));
    add_comparison(report, comparison, choice,
                   predict_all(choice, problem.model(), comparison.curve.t, context.threads));
    return report;
  }};
}

/// Closures on one formula cost time in proportion to its size.
const char* usual_size(const Options& options) {
  for (const std::string& name : named_closures(options)) {
    if (name == "cda" || name == "cme") return "5000";
  }
  return "100000";
}

Job prepare_compare(Options& options) {
  if (options.flag("theory-only")) {
    options.exclude({"data", "runs"}, "does not go with --theory-only");
    return prepare_theory(options);
  }
  if (options.given("data")) return prepare_own_data(options);
  options.exclude({"raw", "time-column", "energy-column", "error-column"}, "needs --data");
  options.settle("n", usual_size(options));
  Grid grid = read_grid(options);
  Problem& problem = grid.problems.front();
  options.settle("runs", std::clamp(std::round(2e6 / problem.n()), 10.0, 1000.0));
  const ClosureChoice choice = choose_closures(options, problem);
  const Units units = read_units(options, problem);
  const Times times = read_times(options);
  const std::vector<double> samples = units.per_variable(times.samples);
  const WalkPlan plan = plan_simulation(problem, samples, units.per_variable(times.t_max));
  const Batch batch = walk_batch(problem, plan, options.count("runs"));
  return {[=, subject = describe(grid, options),
           log_time = options.flag("log-time")](const Context& context) {
    const Records records = context.runner.run(batch);
    if (context.runs_only) return Report{};
    const Simulation simulation = summarise(problem, plan, samples, records);
    Report report{.title = "Simulation and theory of " + subject};
    report.results["simulation"] = as_json(simulation, problem, times.samples, units);
    describe_runs(report, simulation, problem, units);
    const std::string label =
        batch.runs == 1 ? "simulation, one run" : fmt::format("simulation, {} runs", batch.runs);
    add_comparison(
        report,
        {subject, label, simulation.curve, simulation.plateau, times.samples, units, log_time},
        choice, predict_all(choice, problem.model(), samples, context.threads));
    return report;
  }};
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Simulate, predict, overlay, and rank the closures by their error",
          {"satdyn compare --alpha 3 --plot overlay.pdf",
           "satdyn compare --algo fms --eta 0.7 --alpha 3.8 --n 1e5 --out results",
           "satdyn compare --cnf formula.cnf --closure makebreak,cda",
           "satdyn compare --data mine.csv --alpha 3 --units clause"},
          join({formula_options("", false),
                {{"one-formula"}},
                algorithm_options(false),
                {{"runs"}, {"init"}},
                curve_options("25"),
                theory_options(),
                {{"theory-only"},
                 {"data"},
                 {"raw"},
                 {"time-column"},
                 {"energy-column"},
                 {"error-column"}},
                output_options()}),
          prepare_compare};
}

}  // namespace satdyn::compare
