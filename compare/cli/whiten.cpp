#include <map>

#include <fmt/core.h>

#include "compare/cli/command.hpp"
#include "compare/cli/inputs.hpp"
#include "compare/report/report.hpp"
#include "solvers/formula/assignment.hpp"
#include "solvers/support/error.hpp"
#include "solvers/whitening.hpp"

namespace satdyn::compare {
namespace {

using solvers::Whitening;

void add_depths(Report& report, const Whitening& whitening, bool each_variable) {
  std::vector<std::size_t> counts;
  Table& depths = report.curve.emplace(Table{.columns = {"variable", "depth"}});
  Json core = Json::array();
  Json list = Json::array();
  for (std::size_t variable = 1; variable <= whitening.depth.size(); ++variable) {
    const std::size_t depth = whitening.depth[variable - 1];
    const bool white = depth != Whitening::kInCore;
    if (white) {
      counts.resize(std::max(counts.size(), depth + 1));
      ++counts[depth];
    } else {
      core.push_back(variable);
    }
    if (!each_variable) continue;
    list.push_back(white ? Json(depth) : Json());
    depths.rows.push_back({variable, white ? Cell(depth) : Cell()});
  }
  report.results["core"] = core;
  report.results["depth_counts"] = counts;
  if (each_variable) report.results["depths"] = list;
  if (!each_variable) report.curve.reset();
  Table table{.columns = {"depth", "variables"}};
  for (std::size_t depth = 0; depth < counts.size(); ++depth)
    table.rows.push_back({depth, counts[depth]});
  if (counts.size() > 30) table.rows.resize(30);
  table.title = counts.size() > 30 ? "The first 30 depths; --json gives all" : "Depths";
  if (!counts.empty()) report.tables.push_back(table);
}

Job prepare_whiten(Options& options) {
  if (options.text("cnf") == "-" && options.text("assignment") == "-") {
    throw solvers::UsageError("only one of the two files can be standard input");
  }
  const solvers::Formula formula = read_formula(options);
  const Whitening whitening = solvers::whiten(
      formula, solvers::read_assignment(options.text("assignment"), formula.variables()));
  return {[whitening, name = options.text("assignment"),
           each_variable = options.flag("depths")](const Context& /*context*/) {
    Report report{.title = "Whitening of " + name,
                  .results = {{"white", whitening.white()},
                              {"core_size", whitening.core_size},
                              {"awd", as_json(whitening.awd)},
                              {"safe_fraction", whitening.safe_fraction},
                              {"energy", whitening.energy}}};
    report.summary = flatten(Json::array({report.results}));
    report.tables.push_back({.rows = {{"completely white", whitening.white() ? "yes" : "no"},
                                      {"variables in the core", std::size_t{whitening.core_size}},
                                      {"average whiteness depth", whitening.awd},
                                      {"fraction of clauses safe", whitening.safe_fraction},
                                      {"unsatisfied clauses", std::size_t{whitening.energy}}}});
    add_depths(report, whitening, each_variable);
    if (!whitening.white())
      report.notes.emplace_back("Variables in a core have no depth, so there is no average.");
    return report;
  }};
}

}  // namespace

Command whiten_command() {
  return {"whiten",
          "Find the core and the whiteness depths of an assignment",
          {"satdyn whiten formula.cnf solution.txt",
           "satdyn solve formula.cnf | satdyn whiten formula.cnf - --depths --csv"},
          join({{{.name = "cnf", .positional = true},
                 {.name = "assignment", .positional = true},
                 {"ignore-header"},
                 {"depths"}},
                output_options(false)}),
          prepare_whiten,
          false};
}

}  // namespace satdyn::compare
