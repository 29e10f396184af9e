#include "compare/cli/closures.hpp"
#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/report/predictions.hpp"

namespace satdyn::compare {

Job prepare_theory(Options& options) {
  Grid grid = read_grid(options, false);
  Problem& problem = grid.problems.front();
  const ClosureChoice choice = choose_closures(options, problem);
  require_a_closure(!choice.closures.empty(), choice.skipped);
  const Units units = read_units(options, problem);
  const std::vector<double> times = read_times(options).samples;
  return {[=, subject = describe(grid, options),
           log_time = options.flag("log-time")](const Context& context) {
    if (context.runs_only) return Report{};
    const theory::Model model = problem.model();
    const Predictions predictions =
        predict_all(choice, model, units.per_variable(times), context.threads);
    return theory_report(subject, model, choice, predictions, times, units, log_time);
  }};
}

Command theory_command() {
  return {"theory",
          "Predict the energy curve, plateau and solving time",
          {"satdyn theory --alpha 3",
           "satdyn theory --algo fms --eta 0.7 --alpha 3.8 --closure degree --times 0.5,1,2",
           "satdyn theory --alpha 3 --n 2000 --seed 1 --closure cda,cme --plot cavity.pdf"},
          join({formula_options("", false),
                algorithm_options(false),
                {{"init"}},
                curve_options("10"),
                theory_options(),
                {{"theory-only"}},
                output_options()}),
          prepare_theory};
}

}  // namespace satdyn::compare
