#include "compare/cli/inputs.hpp"

#include <cmath>
#include <filesystem>

#include <fmt/format.h>

#include "solvers/formula/assignment.hpp"
#include "solvers/formula/dimacs.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::compare {
namespace {

using solvers::InputError;
using solvers::UsageError;

constexpr double kDefaultBudget = 50;
constexpr int kDefaultIntervals = 200;

bool is_rule_parameter(const OptionInfo& option) {
  return option.group == kRuleGroup && option.name != "algo";
}

Problem read_base(Options& options) {
  Problem base;
  if (options.given("cnf")) {
    options.exclude({"k", "n", "alpha", "xor", "planted", "one-formula"},
                    "does not go with --cnf, whose file sets it");
    base.fix(read_formula(options));
    if (base.n() == 0) throw InputError(options.text("cnf") + " has no variables");
    options.settle("k", base.ensemble.k);
    options.settle("n", base.n());
    options.settle("alpha", base.ensemble.alpha);
    options.settle("xor", base.ensemble.is_xor ? 1 : 0);
  } else {
    options.exclude({"ignore-header"}, "needs --cnf");
    base.ensemble = {.k = static_cast<int>(options.number("k")),
                     .is_xor = options.flag("xor"),
                     .planted = options.flag("planted")};
  }
  return base;
}

void read_swept_parameter(const Options& options, Grid& grid) {
  for (const OptionInfo& option : option_table()) {
    if (!is_rule_parameter(option) || !options.given(option.name)) continue;
    if (options.numbers(option.name).size() < 2) continue;
    if (!grid.parameter.empty()) {
      throw UsageError(
          fmt::format("only one of --{} and --{} may be a list", grid.parameter, option.name));
    }
    grid.parameter = option.name;
    grid.values = options.numbers(option.name);
  }
}

std::vector<double> spaced_times(const Options& options, double t_max) {
  const bool logarithmic = options.flag("log-time");
  const auto intervals =
      static_cast<int>(options.maybe("points").value_or(kDefaultIntervals + 1)) - 1;
  const double first = std::min(0.01, t_max / 1000);
  std::vector<double> times;
  for (int i = 0; i < intervals; ++i) {
    const double share = static_cast<double>(i) / intervals;
    if (logarithmic) {
      times.push_back(first * std::pow(t_max / first, share));
    } else if (options.given("points")) {
      times.push_back(t_max * i / intervals);
    } else {  // denser at the start, where the energy falls fast
      times.push_back(t_max * (i * i) / (intervals * intervals));
    }
  }
  times.push_back(t_max);
  return times;
}

std::string describe_formula(const Grid& grid, const Options& options) {
  const solvers::Ensemble& ensemble = grid.problems.front().ensemble;
  std::string text = options.given("cnf")
                         ? std::filesystem::path(options.text("cnf")).filename().string()
                         : fmt::format("{} {}-{}", ensemble.planted ? "planted" : "random",
                                       ensemble.k, ensemble.is_xor ? "XORSAT" : "SAT");
  if (text == "-") text = "standard input";
  if (grid.sizes.size() == 1 && ensemble.n > 0) text += fmt::format(", N = {}", ensemble.n);
  if (grid.alphas.size() == 1 && options.maybe("alpha"))
    text += fmt::format(", α = {:g}", ensemble.alpha);
  return text;
}

}  // namespace

solvers::Formula read_formula(Options& options) {
  solvers::DimacsFile file =
      solvers::read_dimacs(options.path("cnf"), {.ignore_header = options.flag("ignore-header")});
  options.warnings().insert(options.warnings().end(), file.warnings.begin(), file.warnings.end());
  return std::move(file.formula);
}

solvers::Parameters rule_parameters(const Options& options) {
  solvers::Parameters parameters;
  for (const OptionInfo& option : option_table()) {
    if (!is_rule_parameter(option) || !options.given(option.name)) continue;
    parameters[option.name] = option.kind == OptionKind::kSwitch ? 1 : options.number(option.name);
  }
  return parameters;
}

Grid read_grid(Options& options, bool random) {
  Problem base = read_base(options);
  if (random || options.given("seed")) base.seed = options.seed();
  const bool has_alpha = options.use_of("alpha") != nullptr;
  Grid grid{.alphas = has_alpha ? options.numbers("alpha") : std::vector<double>{0},
            .sizes = options.maybe("n") ? options.numbers("n") : std::vector<double>{0}};
  read_swept_parameter(options, grid);
  const std::size_t points = grid.values.size() * grid.alphas.size() * grid.sizes.size();
  if (points > kMaxGridPoints) {
    throw InputError(
        fmt::format("the grid has {} points, and the limit is {}", points, kMaxGridPoints));
  }
  if (options.given("init")) {
    if (grid.sizes.size() > 1) throw UsageError("--init fits one size, and --n lists several");
    base.start = std::make_shared<const solvers::Assignment>(solvers::read_assignment(
        options.path("init"), static_cast<std::uint32_t>(options.number("n"))));
  }
  solvers::Parameters parameters = rule_parameters(options);
  for (const double value : grid.values) {
    if (!grid.parameter.empty()) parameters[grid.parameter] = value;
    base.algorithm = solvers::make_algorithm(options.text("algo"), parameters, base.ensemble.k);
    for (const double alpha : grid.alphas) {
      for (const double n : grid.sizes) {
        Problem& problem = grid.problems.emplace_back(base.at(alpha, n));
        if (!problem.fixed && n > 0) solvers::validate(problem.ensemble);
        if (options.flag("one-formula")) fix_first_formula(problem);
      }
    }
  }
  for (const auto& [name, value] : base.algorithm.parameters) options.settle(name, value);
  return grid;
}

void fix_first_formula(Problem& problem) {
  if (problem.fixed) return;
  const solvers::Ensemble ensemble = problem.ensemble;
  problem.fix(solvers::generate(ensemble, problem.formula_seed(0)));
  problem.ensemble = ensemble;
}

Units read_units(const Options& options, const Problem& problem) {
  if (options.text("units") != "clause") return {};
  if (problem.density() == 0) throw InputError("--units clause needs clauses, and there are none");
  return Units::per_clause(problem.density());
}

Times read_times(Options& options) {
  if (!options.given("times")) {
    const double t_max = options.number("t-max");
    if (t_max == 0) return {{0}, 0};
    return {spaced_times(options, t_max), t_max};
  }
  options.exclude({"points"}, "does not go with --times");
  const std::vector<double>& times = options.numbers("times");
  options.settle("t-max", times.back());
  return {times, std::max(times.back(), options.number("t-max"))};
}

double read_budget(Options& options) {
  options.settle("budget", kDefaultBudget * (options.given("precision") ? 10 : 1));
  return 2 * options.number("budget");
}

std::optional<std::size_t> read_runs(const Options& options) {
  return options.maybe("runs") ? std::optional<std::size_t>(options.count("runs")) : std::nullopt;
}

std::string describe(const Grid& grid, const Options& options) {
  const solvers::Algorithm& algorithm = grid.problems.front().algorithm;
  std::vector<std::string> settings;
  for (const auto& [name, value] : algorithm.parameters) {
    if (find_option(name).kind != OptionKind::kSwitch && name != grid.parameter) {
      settings.push_back(fmt::format("{} = {:g}", symbol_of(name), value));
    } else if (name != grid.parameter && value != 0) {
      settings.push_back(name);
    }
  }
  return fmt::format("{}{} on {}", algorithm.name,
                     settings.empty() ? "" : fmt::format(" ({})", fmt::join(settings, ", ")),
                     describe_formula(grid, options));
}

}  // namespace satdyn::compare
