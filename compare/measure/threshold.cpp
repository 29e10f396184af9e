#include "compare/measure/threshold.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "compare/measure/solving_time.hpp"

namespace satdyn::compare {
namespace {

/// Distances from the threshold, in units of the least one at which a plateau survives.
constexpr std::array kRungsAbove = {1.0, 1.5, 2.5, 5.0, 9.0};
constexpr std::array kRungsBelow = {0.6, 1.0, 1.6, 2.5, 4.0, 6.0, 9.0};
/// A plateau this many standard deviations above E = 0 is seldom left by a fluctuation.
constexpr double kSafeSigmas = 5;
/// Making a formula takes as long as about this many steps per variable.
constexpr double kSetupTime = 8;
constexpr double kLeastSize = 500;
constexpr double kMostSize = 1e7;
constexpr std::size_t kVarianceSamples = 64;

/// No formula above this α has a solution.
double first_moment_bound(const solvers::Ensemble& ensemble) {
  return ensemble.is_xor ? 1 : -std::numbers::ln2 / std::log1p(-std::ldexp(1, -ensemble.k));
}

/// Two significant digits.
double tidy(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 1);
  return std::round(value / unit) * unit;
}

/// What two plateaus of small formulas tell about where to put the large ones.
struct Survey {
  double root;
  double slope;
  double variance;
  double transient_t;
};

/// The sizes and lengths of the runs that give the estimate.
struct Ladder {
  double n;
  double large_n;
  double t_max;
  std::size_t runs;
};

class ThresholdMeter {
 public:
  ThresholdMeter(const Problem& problem, const ThresholdEffort& effort, Runner& runner)
      : problem_(problem),
        effort_(effort),
        runner_(runner),
        bound_(first_moment_bound(problem.ensemble)) {
    // With a precision to reach, the first round is of the usual size and later ones grow.
    const Problem typical = problem.at(bound_ / 2, 1e5);
    steps_ = effort.seconds / (effort.precision ? 10 : 1) / typical.step_seconds();
    small_n_ = std::max(tidy(std::min(0.4 * std::sqrt(steps_), 2e5)), kLeastSize);
    if (effort.n) small_n_ = std::min(small_n_, *effort.n);
  }

  MeasuredThreshold measure() {
    allow_for_slow_rule();
    const double edge = find_solving_edge();
    if (const auto survey = survey_plateaus(edge)) close_in(*survey);
    if (!result_.value) narrow_bracket(edge);
    return std::move(result_);
  }

 private:
  std::vector<ThresholdProbe> look(const std::vector<double>& alphas, double n, double t_max,
                                   std::size_t runs) {
    WalkPlan plan{.max_steps = steps_for(t_max, n), .blocks = true};
    for (std::size_t i = 0; i < kVarianceSamples; ++i) {
      plan.sample_steps.push_back(plan.max_steps / 2 + plan.max_steps / 2 / kVarianceSamples * i);
    }
    const Problem stream = problem_.stream(++looks_);
    std::vector<Batch> batches(alphas.size());
    for (std::size_t i = 0; i < alphas.size(); ++i)
      batches[i] = effort_.sampler(stream.at(alphas[i], n), plan, runs);
    std::vector<ThresholdProbe> probes;
    for (const Records& records : runner_.run_all(batches)) {
      Mean energy;
      for (const RunRecord& record : records) {
        for (const std::uint32_t sample : record.energies) energy.add(sample);
      }
      const auto moments = SolvingTimes(records, n).moments();
      probes.push_back(
          {stream.at(alphas[probes.size()], n).density(), n, estimate_plateau(records, n, t_max),
           moments ? std::optional(moments->mean) : std::nullopt, energy.variance() / n});
    }
    result_.probes.insert(result_.probes.end(), probes.begin(), probes.end());
    return probes;
  }

  /// The time that `runs` runs of small formulas can last on a share of the budget.
  double affordable_time(double share, double runs) const {
    return std::max(tidy(share * steps_ / (runs * small_n_)), 32.0);
  }

  /// A rule that is slow even on easy formulas, as ChainSAT is by design, trades size for time.
  void allow_for_slow_rule() {
    const double t_max = std::ceil(0.01 * steps_ / kLeastSize);
    if (const auto easy = look({bound_ / 8}, kLeastSize, t_max, 2).front().t_solve) {
      small_n_ = std::clamp(tidy(0.06 * steps_ / (8 * 30 * easy->value)), kLeastSize, small_n_);
    }
    result_.probes.clear();
  }

  /// Bisects for the α up to which small formulas are solved in a moderate time.
  double find_solving_edge() {
    double low = 0;
    double high = bound_;
    for (int round = 0; round < 16 && high - low > 0.01 * high; ++round) {
      const double middle = (low + high) / 2;
      (look({middle}, small_n_, affordable_time(0.06, 8), 2).front().plateau.solved > 0 ? low
                                                                                        : high) =
          middle;
    }
    return (low + high) / 2;
  }

  /// Lengthens the runs at one α until they settle, solve or cost too much.
  ThresholdProbe settle(double alpha) {
    for (double t_max = 32;; t_max *= 4) {
      const ThresholdProbe probe = look({alpha}, small_n_, t_max, 6).front();
      const bool settled = probe.is_steady() && probe.plateau.transient_t <= t_max / 5;
      if (settled || probe.plateau.solved > 0 || 4 * t_max > affordable_time(0.1, 6)) return probe;
    }
  }

  std::optional<Survey> survey_plateaus(double edge) {
    std::vector<ThresholdProbe> steady;
    int drifting = 0;
    for (const double offset : {0.02, 0.06, 0.14, 0.3, 0.6}) {
      if (steady.size() == 2 || drifting == 2) break;
      const ThresholdProbe probe = settle(edge * (1 + offset));
      if (probe.is_steady()) steady.push_back(probe);
      if (!probe.is_steady() && probe.plateau.solved == 0) ++drifting;
    }
    if (steady.size() < 2) return std::nullopt;
    const double near = steady[0].plateau.height.value().value;
    const double slope =
        (steady[1].plateau.height.value().value - near) / (steady[1].alpha - steady[0].alpha);
    // A plateau that would vanish far below where runs still solve is a glass, not a steady state.
    if (slope <= 0 || steady[0].alpha - near / slope < 0.6 * edge) return std::nullopt;
    return Survey{steady[0].alpha - near / slope, slope, steady[0].variance,
                  (steady[0].plateau.transient_t + steady[1].plateau.transient_t) / 2};
  }

  /// Marks the last probes that `use` gives a sample for, and returns those samples.
  template <typename Use>
  std::vector<Sample> take_samples(std::size_t count, Use use) {
    std::vector<Sample> samples;
    for (ThresholdProbe& probe : std::span(result_.probes).last(count)) {
      const std::optional<Estimate> y = use(probe);
      probe.fitted = y.has_value();
      if (y) samples.push_back({probe.alpha, *y});
    }
    return samples;
  }

  /// The least distance above the threshold at which a plateau of this size is safe.
  static double safe_distance(const Survey& survey, double n) {
    return kSafeSigmas * std::sqrt(survey.variance / n) / survey.slope;
  }

  /// Measures a ladder of plateaus, and extrapolates them to zero.
  std::vector<Sample> descend_from_above(const Survey& survey, const Ladder& ladder) {
    std::vector<double> alphas(kRungsAbove.size());
    for (std::size_t i = 0; i < alphas.size(); ++i)
      alphas[i] = survey.root + kRungsAbove[i] * safe_distance(survey, ladder.n);
    look(alphas, ladder.n, ladder.t_max, ladder.runs);
    std::vector<Sample> heights = take_samples(alphas.size(), [](const ThresholdProbe& probe) {
      return probe.is_steady() ? probe.plateau.height : std::nullopt;
    });
    if (!heights.empty()) result_.high = heights.front().x;
    result_.above = extrapolate_plateaus(heights, result_.high);
    return heights;
  }

  /// Tries two formulas, much larger than the ladder's, in the gap that it leaves.
  void test_gap(const Survey& survey, const Ladder& ladder, std::span<const Sample> heights) {
    const double alpha =
        survey.root + safe_distance(survey, ladder.large_n) + 2 * result_.above.value().statistical;
    if (ladder.large_n < 2 * ladder.n || alpha >= result_.high) return;
    const ThresholdProbe probe = look({alpha}, ladder.large_n, ladder.t_max, 2).front();
    const double level = probe.plateau.last_level.value;
    const bool holds = probe.plateau.solved == 0 &&
                       level > survey.slope * (alpha - survey.root) / 2 &&
                       level > 4 * probe.plateau.last_fall.value;
    result_.probes.back().fitted = true;
    if (!holds) return;
    result_.high = probe.alpha;
    result_.above = extrapolate_plateaus(heights, probe.alpha);
  }

  void ascend_from_below(const Survey& survey, const Ladder& ladder) {
    std::vector<double> alphas;
    const double unit =
        std::min(safe_distance(survey, ladder.n), 0.5 * survey.root / kRungsBelow.back());
    for (const double rung : kRungsBelow) alphas.insert(alphas.begin(), survey.root - rung * unit);
    look(alphas, ladder.n, 2 * ladder.t_max, std::max<std::size_t>(ladder.runs, 8));
    const std::vector<Sample> times =
        take_samples(alphas.size(), [](const ThresholdProbe& probe) { return probe.t_solve; });
    // Runs just below the supposed threshold must solve, or it is none.
    if (times.size() + 2 < alphas.size()) return;
    result_.below = extrapolate_times(times);
    result_.value = reconcile(result_.above.value(), result_.below);
    result_.low = times.back().x;
  }

  /// The plateau ends abruptly: runs solve where its extrapolation says that they cannot.
  void bisect_abrupt_end(const Survey& survey, const Ladder& ladder) {
    const double n = std::max(ladder.n, tidy(ladder.large_n / 2));
    const double blur = safe_distance(survey, n) / kSafeSigmas;
    for (int round = 0; round < 3 && result_.high - result_.low > 2 * blur; ++round) {
      const ThresholdProbe probe =
          look({(result_.low + result_.high) / 2}, n, ladder.t_max, 2).front();
      result_.probes.back().fitted = true;
      if (probe.t_solve) {
        result_.low = probe.alpha;
      } else if (probe.is_steady()) {
        result_.high = probe.alpha;
      } else {
        break;
      }
    }
    // Anywhere in the bracket, whose ends formulas of this size blur.
    result_.value = {(result_.low + result_.high) / 2,
                     std::hypot((result_.high - result_.low) / std::sqrt(12), blur)};
    result_.abrupt = true;
    result_.bracket_n = n;
  }

  /// One attempt with the given number of steps. It may leave the value absent.
  void climb_ladders(Survey& survey, double t_max, double steps) {
    const double rungs = kRungsAbove.size();
    const double variables = steps / (t_max + kSetupTime);  // of all its runs together
    const double n =
        effort_.n.value_or(std::clamp(tidy(variables / (6 * rungs)), small_n_, kMostSize / 4));
    const auto runs = static_cast<std::size_t>(std::clamp(variables / (rungs * n), 6.0, 1e4));
    const Ladder ladder{n,
                        effort_.n ? n : std::min(tidy(std::max(variables / 5, 4 * n)), kMostSize),
                        t_max, effort_.runs.value_or(runs)};
    for (ThresholdProbe& probe : result_.probes) probe.fitted = false;
    result_ = {.bracket_n = n, .probes = std::move(result_.probes)};
    const std::size_t first = result_.probes.size();

    const std::vector<Sample> heights = descend_from_above(survey, ladder);
    if (!result_.above) return;
    survey.root = result_.above->total.value;
    test_gap(survey, ladder, heights);
    for (ThresholdProbe& probe : std::span(result_.probes).subspan(first)) {
      if (!probe.t_solve || probe.alpha < survey.root + 0.8 * safe_distance(survey, probe.n))
        continue;
      probe.fitted = true;
      result_.low = std::max(result_.low, probe.alpha);
    }
    if (result_.low == 0) {
      ascend_from_below(survey, ladder);
    } else if (result_.low < result_.high) {
      bisect_abrupt_end(survey, ladder);
    }
  }

  void close_in(Survey survey) {
    double t_max = effort_.t_max.value_or(tidy(std::max(48.0, 10 * survey.transient_t)));
    double steps = 0.4 * steps_;
    climb_ladders(survey, t_max, steps);
    if (!result_.value && !effort_.t_max) {
      t_max *= 4;
      climb_ladders(survey, t_max, steps);
    }
    for (double left = 9 * steps_;
         effort_.precision && error_of(result_.value) > effort_.precision;) {
      const double shortfall = result_.value.value().error / *effort_.precision;
      const double wanted =
          std::min(steps * std::max(1.5 * shortfall * shortfall, 2.0), left / 1.8);
      if (wanted < 1.5 * steps) break;
      const MeasuredThreshold before = result_;
      t_max = effort_.t_max.value_or(tidy(t_max * std::pow(wanted / steps, 0.2)));
      steps = wanted;
      left -= 1.8 * steps;
      climb_ladders(survey, t_max, steps);
      if (result_.value) continue;
      result_ = before;
      break;
    }
  }

  /// Whether the energy has come well down, and now falls so slowly, if at all, that 20 more
  /// doublings of time would not end it.
  bool is_stalled(const ThresholdProbe& probe) const {
    const Plateau& runs = probe.plateau;
    const double start =
        std::ldexp(probe.alpha, problem_.ensemble.is_xor ? -1 : -problem_.ensemble.k);
    return runs.solved == 0 && runs.last_level.value < start / 2 &&
           runs.last_level.value > 20 * (runs.last_fall.value + runs.last_fall.error);
  }

  /// Long runs push the highest α that solves up, and the lowest that stalls down.
  void narrow_bracket(double edge) {
    result_ = {.high = bound_, .bracket_n = small_n_, .probes = std::move(result_.probes)};
    const auto update = [this] {
      for (ThresholdProbe& probe : result_.probes) {
        probe.fitted = false;
        if (probe.t_solve) result_.low = std::max(result_.low, probe.alpha);
      }
    };
    update();
    const double t_max = effort_.t_max.value_or(affordable_time(0.6, 12));
    double first_open = bound_;  // the α between these two neither solved nor stalled
    double last_open = 0;
    for (int round = 0; round < 7; ++round) {
      const bool from_below = last_open == 0 || round % 2 == 0;
      const double alpha = round == 0 ? std::min(1.03 * edge, (edge + bound_) / 2)
                           : from_below
                               ? std::min((result_.low + std::min(first_open, result_.high)) / 2,
                                          1.04 * std::max(result_.low, edge))
                               : std::min((last_open + result_.high) / 2, 1.06 * last_open);
      const ThresholdProbe probe = look({alpha}, small_n_, t_max, 2).front();
      update();
      if (probe.t_solve) continue;
      if (is_stalled(probe)) {
        result_.high = std::min(result_.high, probe.alpha);
      } else {
        first_open = std::min(first_open, probe.alpha);
        last_open = std::max(last_open, probe.alpha);
      }
    }
  }

  const Problem& problem_;
  const ThresholdEffort& effort_;
  Runner& runner_;
  double bound_;
  double steps_ = 0;
  double small_n_ = 0;
  std::uint64_t looks_ = 0;
  MeasuredThreshold result_;
};

}  // namespace

MeasuredThreshold measure_threshold(const Problem& problem, const ThresholdEffort& effort,
                                    Runner& runner) {
  return ThresholdMeter(problem, effort, runner).measure();
}

}  // namespace satdyn::compare
