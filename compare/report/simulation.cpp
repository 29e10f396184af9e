#include "compare/report/simulation.hpp"

#include <fmt/core.h>

#include "compare/report/predictions.hpp"
#include "compare/report/sweep.hpp"

namespace satdyn::compare {
namespace {

constexpr std::array<std::pair<const char*, double>, 5> kQuantiles = {
    {{"median", 0.5}, {"q10", 0.1}, {"q25", 0.25}, {"q75", 0.75}, {"q90", 0.9}}};

Json times_json(const SolvingTimes& times, const Units& units) {
  const double factor = units.factor();
  const auto shown = [factor](const auto& value) { return as_json(scaled(value, factor)); };
  const std::optional<Moments> moments = times.moments();
  const auto mean = moments ? std::optional(moments->mean) : std::nullopt;
  Json json = {{"mean", shown(value_of(mean))}, {"stderr", shown(error_of(mean))}};
  Json intervals = {{"mean", shown(mean)["ci95"]}};
  for (const auto& [name, probability] : kQuantiles) {
    const Quantile quantile = times.quantile(probability);
    json[name] = shown(quantile.value);
    intervals[name] = {shown(quantile.low), shown(quantile.high)};
  }
  json["median_stderr"] = shown(error_of(times.quantile(0.5).estimate));
  json["ci95"] = intervals;
  json["restricted_mean"] = shown(std::optional(times.restricted_mean()));
  json["variance"] = as_json(scaled(moments ? moments->variance : std::nullopt, factor * factor));
  json["skewness"] = as_json(moments ? moments->skewness : std::nullopt);
  json["excess_kurtosis"] = as_json(moments ? moments->excess_kurtosis : std::nullopt);
  return json;
}

void add_time_rows(Table& table, const SolvingTimes& times, const Units& units) {
  const double factor = units.factor();
  const std::optional<Moments> moments = times.moments();
  const auto mean = moments ? std::optional(moments->mean) : std::nullopt;
  table.rows.push_back({"mean solving time", scaled(mean, factor), units.time_unit()});
  for (const auto& [name, probability] :
       {std::pair{"lower quartile", 0.25}, {"median", 0.5}, {"upper quartile", 0.75}}) {
    const Quantile quantile = times.quantile(probability);
    if (!quantile.value) continue;
    const std::string high =
        quantile.high ? fmt::format("{:.4g}", *quantile.high * factor) : "unknown";
    table.rows.push_back(
        {name, *quantile.value * factor,
         fmt::format("95% interval {:.4g} to {}", quantile.low.value_or(0) * factor, high)});
  }
  if (!moments || !moments->skewness) return;
  table.rows.push_back({"variance", scaled(moments->variance, factor * factor)});
  table.rows.push_back({"skewness", moments->skewness});
  table.rows.push_back({"excess kurtosis", moments->excess_kurtosis});
}

}  // namespace

Json as_json(const Curve& curve, std::span<const double> times, const Units& units) {
  Json json = {{"t", std::vector(times.begin(), times.end())},
               {"e", Json::array()},
               {"stderr", Json::array()}};
  for (const Estimate& e : curve.e) {
    json["e"].push_back(units.shown(e.value));
    json["stderr"].push_back(as_json(scaled(error_of(e), units.factor())));
  }
  return json;
}

Json as_json(const Plateau& plateau, const Units& units) {
  Json json = as_json(scaled(plateau.height, units.factor()));
  json["status"] = name_of(plateau.status);
  json["from_t"] = plateau.height ? Json(units.shown(plateau.from_t)) : Json();
  json["t_max"] = units.shown(plateau.t_max);
  return json;
}

Json as_json(const Simulation& simulation, const Problem& problem, std::span<const double> times,
             const Units& units) {
  Json json = {{"n", problem.ensemble.n},
               {"m", problem.clauses()},
               {"runs", simulation.times.runs()},
               {"solved", simulation.times.times().size()},
               {"total_steps", static_cast<std::uint64_t>(simulation.total_steps)},
               {"t_solve", times_json(simulation.times, units)},
               {"plateau", as_json(simulation.plateau, units)}};
  for (const auto& mean : simulation.means)
    json[mean.first] = as_json(shown_mean(simulation, mean.first, units));
  if (!times.empty()) json["curve"] = as_json(simulation.curve, times, units);
  return json;
}

std::optional<Estimate> shown_mean(const Simulation& simulation, const std::string& name,
                                   const Units& units) {
  const auto found = simulation.means.find(name);
  if (found == simulation.means.end()) return std::nullopt;
  return found->second.scaled(name.starts_with("freeze_") ? units.factor() : 1);
}

std::string caption_of(const std::string& name, const Units& units) {
  if (name == "awd") return "average whiteness depth";
  if (name == "white") return "fraction of solutions white";
  if (name == "frozen") return "fraction of runs that froze";
  if (name == "safe_fraction") return "fraction of clauses safe";
  if (name == "core_fraction") return "fraction of variables in core";
  if (name == "freeze_time") return fmt::format("freezing time ({})", units.time_unit());
  if (name == "freeze_energy") return fmt::format("freezing energy ({})", units.energy_unit());
  std::string caption = name;
  std::replace(caption.begin(), caption.end(), '_', ' ');
  return caption;
}

std::string explain(const Plateau& plateau, const Units& units) {
  const double t_max = units.shown(plateau.t_max);
  switch (plateau.status) {
    case Plateau::Status::kSteady:
      return fmt::format(
          "The plateau is the mean from t = {:.4g} to {:.4g}{}.", units.shown(plateau.from_t),
          t_max,
          plateau.solved == 0
              ? ""
              : fmt::format(", without the {} of {} runs that solved, which biases it upwards",
                            plateau.solved, plateau.runs));
    case Plateau::Status::kSolved:
      return plateau.runs == 0
                 ? "No plateau: the curve falls to 0."
                 : fmt::format("No plateau: {} of {} runs solved.", plateau.solved, plateau.runs);
    case Plateau::Status::kDrifting:
      return fmt::format(
          "No plateau: the energy has not been steady for long enough by t = {:.4g} (it is near "
          "{:.4g}).",
          t_max, units.shown(plateau.last_level.value));
    case Plateau::Status::kTooShort:
      break;
  }
  return "No plateau: the curve is too short to show one.";
}

Series distribution(const SolvingTimes& times, const Units& units, std::string label,
                    std::size_t style) {
  Series series{std::move(label), Mark::kSteps, style};
  const std::size_t solved = times.times().size();
  const auto add = [&](double t, std::size_t count) {
    series.points.push_back(
        {units.shown(t), static_cast<double>(count) / static_cast<double>(times.runs())});
  };
  if (solved == 0) return series;
  add(times.times().front(), 0);
  for (std::size_t count = 1; count < solved; count += solved / 1000 + 1)
    add(times.times()[count - 1], count);
  add(times.times().back(), solved);
  if (solved < times.runs()) add(times.cut_off(), solved);
  return series;
}

Panel show_curve(Report& report, const Curve& curve, const Plateau& plateau,
                 std::span<const double> times, const Units& units, const std::string& label) {
  Series band{label, times.size() < 12 ? Mark::kPoints : Mark::kBand};
  report.curve = {.columns = {"t", "e", "stderr"}};
  for (std::size_t i = 0; i < times.size(); ++i) {
    const Estimate e{units.shown(curve.e[i].value), units.shown(curve.e[i].error),
                     curve.e[i].freedom};
    band.points.push_back(with_bar(times[i], e));
    report.curve->rows.push_back({times[i], e.value, error_of(e)});
  }
  Panel panel{{.label = units.energy_label(), .min = 0}, {band}};
  if (plateau.height) {
    panel.series.push_back({"plateau", Mark::kLevel, 0, {{0, units.shown(plateau.height->value)}}});
  }
  return panel;
}

void describe_runs(Report& report, const Simulation& simulation, const Problem& problem,
                   const Units& units) {
  const SolvingTimes& times = simulation.times;
  const std::size_t cut_off = times.runs() - times.times().size();
  Table table{.title = "Simulation"};
  table.rows.push_back(
      {"runs", times.runs(), problem.fixed ? "on one formula" : "each on a fresh formula"});
  table.rows.push_back({"solved", times.times().size()});
  add_time_rows(table, times, units);
  table.rows.push_back(
      {"plateau", scaled(simulation.plateau.height, units.factor()), units.energy_unit()});
  for (const auto& mean : simulation.means) {
    table.rows.push_back(
        {caption_of(mean.first, units), shown_mean(simulation, mean.first, units)});
  }
  report.tables.push_back(table);
  if (cut_off > 0) {
    report.notes.push_back(fmt::format(
        "{} of {} runs were cut off at t = {:g}, so there is no mean{} solving time.", cut_off,
        times.runs(), units.shown(times.cut_off()), times.quantile(0.5).value ? "" : " or median"));
  }
  report.notes.push_back(explain(simulation.plateau, units));
  if (times.runs() == 1) {
    report.notes.emplace_back(
        "One run gives the curve no error, and shows no scatter between formulas.");
  }
}

Report simulation_report(const std::string& subject, const Simulation& simulation,
                         const Problem& problem, std::span<const double> times, const Units& units,
                         bool log_time) {
  Report report{.title = "Simulation of " + subject,
                .results = as_json(simulation, problem, times, units)};
  report.summary = flatten(Json::array({report.results}));
  describe_runs(report, simulation, problem, units);
  const std::size_t runs = simulation.times.runs();
  const Panel energy = show_curve(report, simulation.curve, simulation.plateau, times, units,
                                  runs == 1 ? "one run" : fmt::format("mean of {} runs", runs));
  report.tables.push_back(
      excerpt(report.curve.value(),
              fmt::format("Energy ({}) by time ({})", units.energy_unit(), units.time_unit())));
  report.figures.push_back({"energy", subject, time_axis(energy, units, log_time), {energy}});
  if (runs > 1) {
    report.figures.push_back(
        {"distribution",
         subject,
         {"solving " + units.time_label(), log_time},
         {{{"fraction of runs solved", false, 0, 1},
           {distribution(simulation.times, units, fmt::format("{} runs", runs), 0)}}}});
  }
  return report;
}

}  // namespace satdyn::compare
