// The report on the runs at one point.
#pragma once

#include "compare/measure/simulation.hpp"
#include "compare/report/report.hpp"
#include "compare/report/units.hpp"

namespace satdyn::compare {

/// The curve's `times` are passed in the user's units, so that they come back as typed.
Json as_json(const Curve& curve, std::span<const double> times, const Units& units);
Json as_json(const Plateau& plateau, const Units& units);
Json as_json(const Simulation& simulation, const Problem& problem, std::span<const double> times,
             const Units& units);

/// One of `Simulation::means` in the user's units, and what to call it.
std::optional<Estimate> shown_mean(const Simulation& simulation, const std::string& name,
                                   const Units& units);
std::string caption_of(const std::string& name, const Units& units);

/// How the plateau was found, or why there is none.
std::string explain(const Plateau& plateau, const Units& units);

Series distribution(const SolvingTimes& times, const Units& units, std::string label,
                    std::size_t style);

/// Sets the report's curve, and returns the panel that shows it with its plateau.
Panel show_curve(Report& report, const Curve& curve, const Plateau& plateau,
                 std::span<const double> times, const Units& units, const std::string& label);

/// The table of results, and notes on those that are absent.
void describe_runs(Report& report, const Simulation& simulation, const Problem& problem,
                   const Units& units);

Report simulation_report(const std::string& subject, const Simulation& simulation,
                         const Problem& problem, std::span<const double> times, const Units& units,
                         bool log_time);

}  // namespace satdyn::compare
