#include "compare/cli/option_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <vector>

#include <fmt/core.h>

#include "compare/measure/run.hpp"
#include "solvers/formula/generator.hpp"
#include "solvers/rules/algorithm.hpp"

namespace satdyn::compare {
namespace {

using enum OptionKind;

std::vector<OptionInfo> fixed_options() {
  const std::string output(kOutputGroup);
  const std::string rule(kRuleGroup);
  return {
      {"k", kInteger, "Formula", "literals in a clause", 1, solvers::kMaxGeneratedK},
      {"n", kInteger, "Formula", "variables", 1, solvers::kMaxVariables},
      {"alpha", kReal, "Formula", "clauses per variable", 0, 1e9},
      {"xor", kSwitch, "Formula", "XORSAT in place of SAT"},
      {"planted", kSwitch, "Formula", "hide a solution in each formula"},
      {"one-formula", kSwitch, "Formula", "generate one formula for all runs, not one for each"},
      {"cnf", kFile, "Formula", "a DIMACS file, or - for standard input"},
      {"ignore-header", kSwitch, "Formula", "read the file's clauses whatever its header says"},
      {"assignment", kFile, "Formula", "an assignment, as solvers write them"},

      {"algo", kText, rule, "the search rule"},
      {"rho", kReal, "Surveys", "0 is belief and 1 is survey propagation", 0, 2},
      {"fraction", kReal, "Surveys", "of all variables, to fix in each round; 0 fixes one", 0, 1},
      {"sp-tolerance", kReal, "Surveys", "the change in a message that counts as none", 1e-6, 1},
      {"sweeps", kInteger, "Surveys", "the most sweeps for one fixed point", 1, 1e9},
      {"baseline", kSwitch, "Surveys", "also time WalkSAT without decimation"},

      {"runs", kInteger, "Runs", "independent runs at each point", 1, kMaxRuns},
      {"t-max", kReal, "Runs", "the time at which a run is cut off"},
      {"tries", kInteger, "Runs", "starts in all: a run that is cut off starts afresh", 1},
      {"init", kFile, "Runs", "start from this assignment"},
      {"seed", kSeed, "Runs", "the random seed; chosen and reported if absent"},
      {"max-steps", kInteger, "Runs", "steps in each try", 0, 4e18},
      {"timeout", kReal, "Runs", "give up after this many seconds"},
      {"budget", kReal, "Runs", "work to spend, in nominal seconds on two cores", 0.01, 1e9},
      {"precision", kReal, "Runs",
       "the standard error to aim at; raises the default budget tenfold", 1e-12},
      {"whiten", kSwitch, "Runs", "whiten the solutions found"},
      {"freeze", kSwitch, "Runs", "find when each run first has a core"},
      {"each-run", kSwitch, "Runs", "list every run's steps in the JSON"},
      {"fluctuations", kSwitch, "Runs", "also measure the rate function of the energy"},
      {"method", kWord, "Runs", "wait for solutions, or estimate their time by splitting", 0, 0,
       "auto|direct|splitting"},
      {"effort", kInteger, "Runs", "successes at each level of splitting", 4, 1e6},
      {"distances", kReal, "Runs", "starting distances from the solution, over N", 0, 1},
      {"formulas", kInteger, "Runs", "formulas, each with its own reference solution", 1, 1000},

      {"times", kReal, "Curve", "when to sample the energy"},
      {"points", kInteger, "Curve", "this many evenly spaced times", 2, 1e6},
      {"log-time", kSwitch, "Curve", "space the times, and draw them, logarithmically"},
      {"units", kWord, "Curve", "time and energy per variable or per clause", 0, 0,
       "variable|clause"},

      {"closure", kText, "Theory",
       "the closures, with commas; if absent, those that apply and take seconds"},
      {"theory-only", kSwitch, "Theory", "predict, and simulate nothing"},
      {"tolerance", kReal, "Theory", "of a closure's integration and truncation", 1e-13, 0.1},
      {"order", kInteger, "Theory", "the highest power of alpha in the cluster expansion", 0, 1000},
      {"at-time", kReal, "Theory",
       "give g and the rate function at this time, not the stationary ones"},
      {"tilts", kReal, "Theory", "the y at which to give g(y)", -500, 500},
      {"energies", kReal, "Theory", "the energies at which to give the rate function"},

      {"data", kFile, "Own data", "a table of time, energy and perhaps error, in --units"},
      {"raw", kSwitch, "Own data", "the table holds steps and counts; needs --n or --cnf"},
      {"time-column", kText, "Own data", "a name from the header, or a number from 1"},
      {"energy-column", kText, "Own data", "likewise"},
      {"error-column", kText, "Own data", "likewise, or none"},

      {"depths", kSwitch, "Whitening", "list each variable's depth, in --json and --csv"},

      {"json", kSwitch, output, "print JSON"},
      {"csv", kSwitch, output, "print CSV"},
      {"plot", kFile, output, "draw the main figure in this .svg, .png or .pdf file"},
      {"figure", kText, output, "which figure --plot draws, if not the main one"},
      {"out", kFile, output, "write the text, JSON, CSV and all figures in this folder"},
      {"threads", kInteger, output, "all cores if absent; results do not depend on it", 1, 4096},
  };
}

/// The rules check their own ranges, which may differ where they share a name.
void add_rule_parameters(std::vector<OptionInfo>& options) {
  const auto named = [&options](std::string_view name) {
    return std::find_if(options.begin(), options.end(),
                        [name](const OptionInfo& option) { return option.name == name; });
  };
  for (const solvers::RuleInfo& rule : solvers::rule_table()) {
    named("algo")->help +=
        fmt::format("{}{}", &rule == solvers::rule_table().data() ? ": " : ", ", rule.name);
    for (const solvers::ParameterInfo& parameter : rule.parameters) {
      using Kind = solvers::ParameterInfo::Kind;
      std::string help = fmt::format("{}: {}", rule.name, parameter.help);
      if (parameter.kind != Kind::kSwitch)
        help += fmt::format(" ({:g} at K = 3)", parameter.usual(3));
      if (const auto known = named(parameter.name); known != options.end()) {
        known->help += "; " + help;
        continue;
      }
      const OptionKind kind = parameter.kind == Kind::kSwitch    ? kSwitch
                              : parameter.kind == Kind::kInteger ? kInteger
                                                                 : kReal;
      options.push_back({std::string(parameter.name), kind, std::string(kRuleGroup), help, -1e18});
    }
  }
}

}  // namespace

std::span<const OptionInfo> option_table() {
  static const std::vector<OptionInfo> table = [] {
    std::vector<OptionInfo> options = fixed_options();
    add_rule_parameters(options);
    return options;
  }();
  return table;
}

const OptionInfo& find_option(std::string_view name) {
  for (const OptionInfo& option : option_table()) {
    if (option.name == name) return option;
  }
  throw std::logic_error(fmt::format("the option {} is not in the table", name));
}

}  // namespace satdyn::compare
