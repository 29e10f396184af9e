// The parts of a report that show closures.
#pragma once

#include "compare/measure/predictions.hpp"
#include "compare/report/report.hpp"
#include "compare/report/units.hpp"

namespace satdyn::compare {

/// A closure looks the same in every figure.
std::size_t style_of(std::string_view closure);

/// The panel's series for this closure, which is added if need be.
Series& series_of(Panel& panel, const std::string& closure, Mark mark = Mark::kLine);

/// `times` are in the user's units.
Json as_json(const theory::Prediction& prediction, std::span<const double> times,
             const Units& units);

/// Passes on the closures' warnings and failures, and says why others do not apply. `where` names
/// the point of a grid.
void add_remarks(Report& report, const ClosureChoice& choice, const Predictions& predictions,
                 const std::string& where = "");

/// A line for each closure, a mark at its plateau, and a column in the report's curve.
void add_curves(Report& report, Panel& panel, const Predictions& predictions,
                std::span<const double> times, const Units& units);

/// Ends the time axis soon after all curves have fallen to 0, if they do.
Axis time_axis(const Panel& panel, const Units& units, bool logarithmic);

Report theory_report(const std::string& subject, const theory::Model& model,
                     const ClosureChoice& choice, const Predictions& predictions,
                     std::span<const double> times, const Units& units, bool log_time);

}  // namespace satdyn::compare
