#include "compare/cli/closures.hpp"
#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/report/simulation.hpp"
#include "compare/report/solving_times.hpp"
#include "solvers/support/memory.hpp"

namespace satdyn::compare {
namespace {

struct PointPlan {
  std::vector<double> samples;  // per variable
  WalkPlan walk;
  ClosureChoice choice;
};

Report simulate(Sweep sweep, const std::vector<PointPlan>& plans,
                const std::vector<Records>& records, int threads) {
  if (plans.size() == 1) {
    const Problem& problem = sweep.grid.problems.front();
    return simulation_report(sweep.subject,
                             summarise(problem, plans[0].walk, plans[0].samples, records[0]),
                             problem, sweep.times, sweep.points.front().units, sweep.log_time);
  }
  for (std::size_t i = 0; i < plans.size(); ++i) {
    if (records[i].empty()) continue;
    const Problem& problem = sweep.grid.problems[i];
    sweep.points[i].simulation = summarise(problem, plans[i].walk, plans[i].samples, records[i]);
    sweep.points[i].predictions = predict_all(plans[i].choice, problem.model(), {}, threads);
  }
  return sweep_report(sweep);
}

void list_runs(Report& report, const std::vector<Records>& records) {
  std::size_t shown = 0;
  for (const Records& batch : records) {
    if (batch.empty()) continue;
    Json& list =
        (records.size() == 1 ? report.results : report.results["points"][shown++])["each_run"];
    for (const RunRecord& record : batch) {
      list["solved"].push_back(record.solved);
      list["steps"].push_back(record.steps);
    }
  }
}

Job prepare_simulate(Options& options) {
  Sweep sweep{.subject = "", .grid = read_grid(options), .log_time = options.flag("log-time")};
  sweep.subject = describe(sweep.grid, options);
  const bool single = sweep.grid.problems.size() == 1;
  if (single)
    options.exclude({"closure"},
                    "needs a list of --alpha here; for one point use `satdyn compare`");
  const Times times = read_times(options);
  sweep.times = times.samples;

  solvers::require_memory(
      200.0 * static_cast<double>(sweep.grid.problems.size() * sweep.times.size()),
      "a curve at each point of the grid");
  std::vector<PointPlan> plans;
  std::vector<Batch> batches;
  for (Problem& problem : sweep.grid.problems) {
    const Units units = read_units(options, problem);
    sweep.points.push_back({units});
    PointPlan& plan = plans.emplace_back();
    if (options.given("closure")) plan.choice = choose_closures(options, problem);
    plan.samples = units.per_variable(sweep.times);
    plan.walk = plan_simulation(problem, plan.samples, units.per_variable(times.t_max));
    plan.walk.tries = options.count("tries");
    plan.walk.whiten = options.flag("whiten");
    plan.walk.freeze = options.flag("freeze");
    batches.push_back(walk_batch(problem, plan.walk, options.count("runs")));
  }
  check_size(batches);
  return {[=, each_run = options.flag("each-run")](const Context& context) {
    const std::vector<Records> records =
        single ? context.runner.run_all(batches) : context.runner.run_available(batches);
    if (context.runs_only) return Report{};
    Report report = simulate(sweep, plans, records, context.threads);
    if (each_run) list_runs(report, records);
    return report;
  }};
}

}  // namespace

Command simulate_command() {
  return {"simulate",
          "Run one algorithm: its energy curve and solving times, at one point or over a grid",
          {"satdyn simulate --alpha 2 --n 1e5 --runs 21",
           "satdyn simulate --algo walksat --alpha 4 --n 1e3,3e3,1e4 --t-max 1e4 --runs 50",
           "satdyn simulate --algo fms --eta 0.2:0.4:0.04 --alpha 4 --t-max 2000 --plot best.svg",
           "satdyn simulate --algo fms --eta 0.1 --alpha 4.2 --t-max 2000 --freeze"},
          join({formula_options("10000", true),
                {{"one-formula"}},
                algorithm_options(true),
                {{"runs", "20"}, {"tries", "1"}, {"init"}, {"whiten"}, {"freeze"}, {"each-run"}},
                curve_options("100"),
                theory_options(),
                output_options()}),
          prepare_simulate};
}

}  // namespace satdyn::compare
