#include "compare/cli/own_data.hpp"

#include <cmath>
#include <filesystem>

#include <fmt/core.h>

#include "compare/cli/inputs.hpp"
#include "solvers/support/error.hpp"
#include "solvers/text/table.hpp"

namespace satdyn::compare {
namespace {

/// One way to read a table: its times and energies, times `factor`, are per variable.
struct Reading {
  std::string advice;
  double factor;
};

/// The mean energy of a uniform assignment.
double start_energy(const Problem& problem) {
  if (!problem.fixed) return problem.ensemble.start_energy();
  const solvers::Formula& formula = problem.fixed->formula();
  double sum = 0;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    const auto length = static_cast<int>(formula.clause(i).size());
    sum += std::ldexp(
        1, formula.kind(i) == solvers::ClauseKind::kXor ? -std::min(length, 1) : -length);
  }
  return sum / problem.n();
}

/// How far, as a logarithm, the first row lies outside the energies that a search can have by then.
double misfit(const solvers::CurveTable& table, double factor, const Problem& problem) {
  const double start = start_energy(problem);
  const double e = table.energy.front() * factor;
  // A step mends the clause that it picks and, at first, K e others on average; a greedy one more.
  const double lowest =
      start - 1.5 * table.time.front() * factor * (1 + problem.ensemble.k * start);
  return std::max(std::log(e / start), lowest > 0 ? std::log(lowest / e) : 0);
}

void check_first_energy(Options& options, const solvers::CurveTable& table, double factor,
                        const Problem& problem) {
  const double clauses = problem.n() > 0 ? problem.n() * start_energy(problem) : 1e4;
  const double allowed = 0.15 + 3 / std::sqrt(clauses);
  if (start_energy(problem) == 0 || problem.start || misfit(table, factor, problem) <= allowed)
    return;
  std::vector<Reading> readings = {{"--units variable", 1}, {"--units clause", problem.density()}};
  const double implied_n = table.energy.front() / start_energy(problem);
  if (problem.n() > 0) readings.push_back({"--raw", 1 / problem.n()});
  if (implied_n > 10)
    readings.push_back({fmt::format("--raw with --n near {:.0f}", implied_n), 1 / implied_n});
  std::string advice = "check --k, --alpha and the columns";
  for (auto reading = readings.rbegin(); reading != readings.rend(); ++reading) {
    if (misfit(table, reading->factor, problem) > allowed) continue;
    advice = fmt::format(
        "it fits {}{}", reading->advice,
        options.flag("raw") && !reading->advice.starts_with("--raw") ? " without --raw" : "");
  }
  options.warnings().push_back(
      fmt::format("the table's first energy, {:g}, does not fit the stated units, in which a "
                  "random start has {:.4g}: {}",
                  table.energy.front(), start_energy(problem) / factor, advice));
}

/// Our own CSV says which units it is in.
void adopt_stated_units(Options& options, const solvers::CurveTable& table) {
  for (const std::string& comment : table.comments) {
    if (comment != "units: variable" && comment != "units: clause") continue;
    const std::string units = comment.substr(comment.find(' ') + 1);
    options.settle("units", units);
    if (options.text("units") != units) {
      options.warnings().push_back(fmt::format("the table says that it is in --units {}", units));
    }
  }
}

}  // namespace

Comparison read_own_data(Options& options, const Problem& problem) {
  if (options.flag("raw") && problem.n() == 0) {
    throw solvers::UsageError(
        "--raw needs --n or --cnf, to turn steps and counts into time and energy");
  }
  const solvers::CurveTable table = solvers::read_table(
      options.path("data"),
      {options.text("time-column"), options.text("energy-column"), options.text("error-column")});
  options.warnings().insert(options.warnings().end(), table.warnings.begin(), table.warnings.end());
  options.settle("time-column", table.time_name);
  options.settle("energy-column", table.energy_name);
  options.settle("error-column", table.error.empty() ? "none" : table.error_name);
  adopt_stated_units(options, table);

  Comparison comparison;
  comparison.units = read_units(options, problem);
  const bool raw = options.flag("raw");
  check_first_energy(options, table, raw ? 1 / problem.n() : comparison.units.per_variable(1),
                     problem);
  const auto per_variable = [&](double value) {
    return raw ? value / problem.n() : comparison.units.per_variable(value);
  };
  for (std::size_t i = 0; i < table.time.size(); ++i) {
    comparison.curve.t.push_back(per_variable(table.time[i]));
    comparison.times.push_back(raw ? comparison.units.shown(comparison.curve.t.back())
                                   : table.time[i]);
    const double e = per_variable(table.energy[i]);
    comparison.curve.e.push_back(table.error.empty() ? Estimate{e, 0, 0}
                                                     : Estimate{e, per_variable(table.error[i])});
  }
  comparison.curve_label = options.text("data") == "-"
                               ? "data"
                               : std::filesystem::path(options.text("data")).filename().string();
  comparison.plateau = estimate_plateau(comparison.curve);
  return comparison;
}

}  // namespace satdyn::compare
