#include "compare/report/comparison.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "compare/report/simulation.hpp"
#include "compare/report/sweep.hpp"

namespace satdyn::compare {
namespace {

struct Ranked {
  const theory::Prediction* prediction;
  Gap gap;
};

std::optional<double> plateau_error(const theory::Prediction& prediction,
                                    const Comparison& comparison) {
  const bool solved = comparison.plateau.status == Plateau::Status::kSolved;
  const std::optional<double> measured = solved ? 0.0 : value_of(comparison.plateau.height);
  if (!measured || !prediction.plateau) return std::nullopt;
  return comparison.units.shown(*prediction.plateau - *measured);
}

std::string verdict(const Gap& gap, std::span<const double> times) {
  if (!gap.max_sigmas) return "no errors to judge by";
  if (!gap.exceeds_from) return fmt::format("no (at most {:.1f}σ)", *gap.max_sigmas);
  return fmt::format("yes, from t = {:.3g}", times[*gap.exceeds_from]);
}

Panel residuals(const Comparison& comparison, const Predictions& predictions) {
  const Units& units = comparison.units;
  Series noise{"", comparison.times.size() < 12 ? Mark::kPoints : Mark::kBand};
  for (std::size_t i = 0; i < comparison.times.size(); ++i) {
    noise.points.push_back(
        with_bar(comparison.times[i], {0, units.shown(comparison.curve.e[i].error)}));
  }
  Panel panel{{"theory − measured"}, {noise}};
  for (const theory::Prediction& prediction : predictions.made) {
    Series& line = series_of(panel, prediction.closure);
    for (std::size_t i = 0; i < prediction.e.size(); ++i) {
      line.points.push_back(
          {comparison.times[i], units.shown(prediction.e[i] - comparison.curve.e[i].value)});
    }
  }
  return panel;
}

void add_ranking(Report& report, const Comparison& comparison, const Predictions& predictions) {
  const Units& units = comparison.units;
  std::vector<Ranked> ranking;
  for (const theory::Prediction& prediction : predictions.made) {
    ranking.push_back({&prediction, measure_gap(comparison.curve, prediction.e)});
  }
  std::stable_sort(ranking.begin(), ranking.end(),
                   [](const Ranked& a, const Ranked& b) { return a.gap.rms < b.gap.rms; });
  Table table{fmt::format("Closures, best first (energies in {}, times in {})", units.energy_unit(),
                          units.time_unit()),
              {"closure", "rms error", "max error", "plateau", "plateau error", "solving time",
               "gap beyond noise?"}};
  Json all = Json::array();
  const auto brief = [](const std::optional<double>& value) {
    return value ? Cell(fmt::format("{:.3g}", *value)) : Cell();
  };
  for (const auto& [prediction, gap] : ranking) {
    const std::optional<double> missed = plateau_error(*prediction, comparison);
    Json& json = all.emplace_back(as_json(*prediction, comparison.times, units));
    json.update({{"rank", all.size()},
                 {"rms_error", units.shown(gap.rms)},
                 {"max_error", units.shown(gap.max)},
                 {"plateau_error", as_json(missed)},
                 {"max_sigmas", as_json(gap.max_sigmas)},
                 {"exceeds_noise", gap.exceeds_noise ? Json(*gap.exceeds_noise) : Json()},
                 {"exceeds_noise_from",
                  gap.exceeds_from ? Json(comparison.times[*gap.exceeds_from]) : Json()}});
    table.rows.push_back({prediction->closure, brief(units.shown(gap.rms)),
                          brief(units.shown(gap.max)), scaled(prediction->plateau, units.factor()),
                          brief(missed), scaled(prediction->t_solve, units.factor()),
                          verdict(gap, comparison.times)});
  }
  report.summary = flatten(all);
  report.results["predictions"] = all;
  if (ranking.empty()) return;
  report.tables.push_back(table);
  report.notes.push_back(
      fmt::format("Errors are theory minus measurement, over {} times. Noise is judged at 5% for "
                  "all of them together.",
                  comparison.times.size()));
}

}  // namespace

void add_comparison(Report& report, const Comparison& comparison, const ClosureChoice& choice,
                    const Predictions& predictions) {
  Panel panel = show_curve(report, comparison.curve, comparison.plateau, comparison.times,
                           comparison.units, comparison.curve_label);
  add_curves(report, panel, predictions, comparison.times, comparison.units);
  std::stable_partition(panel.series.begin(), panel.series.end(),
                        [](const Series& series) { return series.mark != Mark::kLevel; });
  Figure figure{"overlay",
                comparison.subject,
                time_axis(panel, comparison.units, comparison.log_time),
                {panel}};
  if (!predictions.made.empty()) figure.panels.push_back(residuals(comparison, predictions));
  report.figures.push_back(figure);
  add_ranking(report, comparison, predictions);
  add_remarks(report, choice, predictions);
}

}  // namespace satdyn::compare
