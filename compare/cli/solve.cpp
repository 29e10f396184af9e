#include <chrono>
#include <ostream>

#include <fmt/core.h>

#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/cli/surveys.hpp"
#include "compare/report/report.hpp"
#include "compare/report/version.hpp"
#include "solvers/formula/assignment.hpp"
#include "solvers/support/error.hpp"
#include "solvers/support/random.hpp"

namespace satdyn::compare {
namespace {

using Deadline = std::function<bool()>;

struct Outcome {
  std::optional<solvers::Assignment> solution{};
  Json facts = Json::object();
};

Deadline start_clock(std::optional<double> timeout) {
  return [timeout, begun = std::chrono::steady_clock::now()] {
    return timeout &&
           std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count() >=
               *timeout;
  };
}

Outcome search_locally(const Problem& problem, std::uint64_t max_steps, std::uint64_t tries,
                       const Deadline& is_late) {
  solvers::Search search(problem.fixed->index(), problem.algorithm);
  std::uint64_t steps = 0;
  std::uint64_t made = 0;
  do {
    problem.begin(search, solvers::derive_seed(problem.seed, made++));
    while (!search.solved() && search.steps() < max_steps && !is_late()) {
      search.advance(std::min(max_steps, search.steps() + (1U << 16U)));
    }
    steps += search.steps();
  } while (!search.solved() && made < tries && !is_late());
  Outcome outcome{.facts = {{"steps", steps}, {"tries", made}, {"energy", search.energy()}}};
  for (const auto& [name, value] : search.rule_statistics()) outcome.facts[name] = value;
  if (search.solved()) outcome.solution = search.assignment();
  return outcome;
}

Outcome search_by_surveys(const Problem& problem, solvers::SurveyOptions options,
                          const Deadline& is_late) {
  options.seed = problem.seed;
  options.should_stop = is_late;
  const solvers::SurveyResult result = solvers::solve_by_surveys(problem.fixed->formula(), options);
  Outcome outcome{
      result.solution,
      {{"decimation_end", solvers::describe(result.end)},
       {"decimation_depth", result.depth},
       {"complexity", as_json(result.complexity)},
       {"rounds", result.rounds},
       {"sweeps", result.sweeps},
       {"residual_variables", result.residual_variables},
       {"residual_clauses", result.residual_clauses},
       {"released", result.released},
       {"walksat_steps_after", result.walk ? Json(result.walk->steps) : Json()},
       {"walksat_steps_before", result.baseline ? Json(result.baseline->steps) : Json()},
       {"walksat_solved_before", result.baseline ? Json(result.baseline->solved) : Json()}}};
  return outcome;
}

Report solution_report(const solvers::Formula& formula, Outcome outcome, bool late,
                       const std::string& command_line) {
  if (outcome.solution && solvers::count_unsatisfied(formula, *outcome.solution) != 0) {
    throw std::logic_error("the search returned an assignment that is no solution");
  }
  const bool refuted = formula.empty_clauses() > 0;
  const char* status = refuted ? "UNSATISFIABLE" : outcome.solution ? "SATISFIABLE" : "UNKNOWN";
  if (!outcome.solution) {
    outcome.facts["reason"] = refuted ? "the formula holds an empty clause"
                              : late  ? "cut off by --timeout"
                                      : "cut off by --max-steps";
  }
  Report report{.results = {{"status", status}},
                .exit_status = refuted            ? 20
                               : outcome.solution ? 10
                                                  : 0};
  report.results.update(outcome.facts);
  report.summary = flatten(Json::array({report.results}));
  Json& literals = report.results["assignment"];
  for (std::uint32_t variable = 0; outcome.solution && variable < formula.variables(); ++variable) {
    literals.push_back(solvers::Literal(variable, (*outcome.solution)[variable] == 0).dimacs());
  }
  report.verbatim = [=](std::ostream& out) {
    out << fmt::format("c satdyn {}\nc {}\n", version(), printable(command_line));
    for (auto fact = outcome.facts.begin(); fact != outcome.facts.end(); ++fact) {
      if (fact->is_null()) continue;
      out << fmt::format("c {}: {}\n", fact.key(),
                         fact->is_string() ? fact->get<std::string>() : fact->dump());
    }
    out << "s " << status << '\n';
    if (outcome.solution) solvers::write_assignment(out, *outcome.solution);
  };
  return report;
}

Job prepare_solve(Options& options) {
  const Deadline is_late = start_clock(options.maybe("timeout"));
  const bool surveys = options.text("algo") == "sp";
  if (surveys) {
    options.exclude({"init", "tries", "no-freebie"}, "does not go with --algo sp");
  } else {
    options.exclude({"rho", "fraction", "sp-tolerance", "sweeps", "baseline"},
                    "is a parameter of --algo sp");
  }
  Problem problem{.ensemble = {}, .algorithm = {}, .seed = options.seed()};
  problem.fix(read_formula(options));
  const solvers::Formula& formula = problem.fixed->formula();
  problem.algorithm = solvers::make_algorithm(surveys ? "walksat" : options.text("algo"),
                                              rule_parameters(options), problem.ensemble.k);
  for (const auto& [name, value] : problem.algorithm.parameters) options.settle(name, value);
  if (options.given("init")) {
    problem.start = std::make_shared<const solvers::Assignment>(
        solvers::read_assignment(options.text("init"), formula.variables()));
  }
  options.settle("max-steps",
                 options.given("timeout") ? kMaxSteps : std::max(1e8, 1e5 * problem.n()));
  return {[=](const Context& /*context*/) {
    const std::uint64_t max_steps = options.count("max-steps");
    Outcome outcome;
    if (problem.fixed->formula().empty_clauses() == 0) {
      outcome = surveys
                    ? search_by_surveys(problem, read_survey_options(options, max_steps), is_late)
                    : search_locally(problem, max_steps, options.count("tries"), is_late);
    }
    return solution_report(problem.fixed->formula(), std::move(outcome), is_late(),
                           options.command_line());
  }};
}

}  // namespace

Command solve_command() {
  return {"solve",
          "Find one solution, and print it as the SAT competition does; --algo also takes sp",
          {"satdyn solve formula.cnf", "satdyn solve formula.cnf.xz --algo sp --timeout 60",
           "satdyn solve formula.cnf --algo rwsat --max-steps 300 --tries 1e6"},
          join({{{.name = "cnf", .positional = true}, {"ignore-header"}},
                algorithm_options(false, "walksat"),
                survey_options(false),
                {{"max-steps"}, {"tries", "1"}, {"timeout"}, {"init"}},
                output_options(false)}),
          prepare_solve,
          false};
}

}  // namespace satdyn::compare
