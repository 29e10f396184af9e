#include "compare/measure/threshold.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace satdyn::compare {
namespace {

/// Distances from the threshold, in units of the least one at which a plateau survives.
constexpr std::array kRungsAbove = {1.0, 1.5, 2.5, 5.0, 9.0};
constexpr std::array kRungsBelow = {0.6, 1.0, 1.6, 2.5, 4.0, 6.0, 9.0};
/// A plateau this many standard deviations above E = 0 is seldom left by a fluctuation.
constexpr double kSafeSigmas = 5;
/// Making a formula takes as long as about this many steps per variable.
constexpr double kSetupTime = 8;
constexpr double kMostSize = 1e7;
/// The most that a solving time, times its relative distance below the threshold, may be. This is
/// 0.1 for the random walk and 0.4 for FMS at η = 0.5, whose plateaus vanish linearly. It is 1 for
/// WalkSAT at its best noise, which solves far past the zero of its extrapolated plateau.
constexpr double kMostSlowness = 0.6;

/// What two plateaus of small formulas tell about where to put the large ones.
struct Survey {
  double root;
  double slope;
  double variance;
  double relaxation_t;

  /// The least distance above the threshold at which a plateau of this size is safe.
  double safe_distance(double n) const { return kSafeSigmas * std::sqrt(variance / n) / slope; }
};

/// Lengthens the runs at one α until they settle, solve or cost too much.
ThresholdProbe settle(Prober& prober, double alpha) {
  for (int length = 32;; length *= 4) {
    const ThresholdProbe& probe = prober.look({alpha}, prober.small_n(), length, 6).front();
    const bool settled = probe.is_steady() && 4 * probe.relaxation_t <= length;
    if (settled || probe.plateau.solved > 0 ||
        4 * length > std::min(prober.affordable_time(0.1, 6), 1e8))
      return probe;
  }
}

std::optional<Survey> survey_plateaus(Prober& prober, double edge) {
  std::vector<ThresholdProbe> steady;
  int drifting = 0;
  for (const double offset : {0.02, 0.06, 0.14, 0.3, 0.6}) {
    if (steady.size() == 2 || drifting == 2) break;
    const ThresholdProbe probe = settle(prober, edge * (1 + offset));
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
                (steady[0].relaxation_t + steady[1].relaxation_t) / 2};
}

/// One attempt to close in on the threshold, with runs of one length.
class Ladders {
 public:
  Ladders(Prober& prober, const ThresholdEffort& effort, const Survey& survey, double t_max,
          double steps)
      : prober_(prober), survey_(survey), t_max_(t_max), first_probe_(prober.probes().size()) {
    const double rungs = kRungsAbove.size();
    const double variables = steps / (t_max + kSetupTime);  // of all the upper runs together
    n_ = effort.n.value_or(
        std::clamp(tidy(variables / (6 * rungs)), prober.small_n(), kMostSize / 4));
    large_n_ = effort.n ? n_ : std::min(tidy(std::max(variables / 5, 4 * n_)), kMostSize);
    runs_ = effort.runs.value_or(
        static_cast<std::size_t>(std::clamp(variables / (rungs * n_), 6.0, 1e4)));
    result_.bracket.n = n_;
  }

  /// Its probes are those of this attempt. It may have no value.
  MeasuredThreshold climb() {
    descend_from_above();
    if (result_.above) {
      survey_.root = result_.above->total.value;
      test_gap();
      if (solves_too_high()) {
        bisect_abrupt_end();
      } else if (!is_ageing()) {
        ascend_from_below();
      }
    }
    result_.probes.assign(probes().begin(), probes().end());
    return result_;
  }

 private:
  std::span<ThresholdProbe> probes() const {
    return std::span(prober_.probes()).subspan(first_probe_);
  }

  ThresholdProbe look_at_pair(double alpha, double n) {
    ThresholdProbe& probe = prober_.look({alpha}, n, t_max_, 2).front();
    probe.fitted = true;
    return probe;
  }

  void descend_from_above() {
    std::vector<double> alphas(kRungsAbove.size());
    for (std::size_t i = 0; i < alphas.size(); ++i)
      alphas[i] = survey_.root + kRungsAbove[i] * survey_.safe_distance(n_);
    double variance = 0;
    for (ThresholdProbe& probe : prober_.look(alphas, n_, t_max_, runs_)) {
      if (!probe.is_steady()) continue;
      probe.fitted = true;
      heights_.push_back({probe.alpha, probe.plateau.height.value()});
      variance += std::pow(heights_.back().y.error, 2);
    }
    // A few runs give a rough error, and the true one varies little along the ladder.
    for (Sample& height : heights_)
      height.y.error = std::sqrt(variance / static_cast<double>(heights_.size()));
    result_.above = extrapolate_plateaus(heights_);
    if (result_.above) result_.bracket.high = heights_.front().x;
  }

  /// Tries two formulas, much larger than the ladder's, in the gap that it leaves. If they hold a
  /// plateau it joins the fit, and if the outcome is mixed two more are tried further up.
  void test_gap() {
    for (const double reach : {0.9, 1.3}) {
      const double distance =
          reach * survey_.safe_distance(large_n_) + result_.above.value().statistical;
      if (large_n_ < 2 * n_ || survey_.root + distance >= result_.bracket.high) return;
      const ThresholdProbe probe = look_at_pair(survey_.root + distance, large_n_);
      if (probe.t_solve) return;
      const double level = probe.plateau.last_level.value;
      if (probe.plateau.solved > 0 || level < survey_.slope * distance / 3 ||
          level < 3 * probe.plateau.last_fall.value)
        continue;
      const Estimate rung = heights_.front().y;
      const double gain = std::sqrt(2 * large_n_ / (n_ * static_cast<double>(runs_)));
      heights_.insert(heights_.begin(), {probe.alpha, {level, rung.error / gain, rung.freedom}});
      if (const auto closer = extrapolate_plateaus(heights_)) {
        result_.above = closer;
        result_.bracket.high = probe.alpha;
      }
      return;
    }
  }

  /// Whether runs solved where the extrapolated plateau is too high for luck.
  bool solves_too_high() {
    for (ThresholdProbe& probe : probes()) {
      if (!probe.t_solve || probe.alpha < survey_.root + 0.8 * survey_.safe_distance(probe.n))
        continue;
      probe.fitted = true;
      result_.bracket.low = std::max(result_.bracket.low, probe.alpha);
    }
    return result_.bracket.low > 0;
  }

  /// Whether the plateaus near the threshold, each of which may pass for steady, together still
  /// fall: significantly, and fast enough to end the lowest within ten doublings of time.
  bool is_ageing() const {
    const double reach = survey_.root + 3 * survey_.safe_distance(n_);
    double fall = 0;
    double weight = 0;
    Mean scatter;  // of the fall of one run, times N
    for (const ThresholdProbe& probe : probes()) {
      if (probe.plateau.solved > 0) continue;
      const double variables = probe.n * static_cast<double>(probe.plateau.runs);
      if (probe.n == n_) scatter.add(variables * std::pow(probe.plateau.last_fall.error, 2));
      if (probe.alpha > reach) continue;
      fall += variables * probe.plateau.last_fall.value;
      weight += variables;
    }
    if (weight == 0) return true;
    return fall / weight > 2.5 * std::sqrt(scatter.estimate().value / weight) &&
           10 * fall / weight > heights_.front().y.value;
  }

  void ascend_from_below() {
    std::vector<double> alphas;
    const double unit =
        std::min(survey_.safe_distance(n_), 0.5 * survey_.root / kRungsBelow.back());
    for (const double rung : kRungsBelow) alphas.insert(alphas.begin(), survey_.root - rung * unit);
    std::vector<Sample> times;
    for (ThresholdProbe& probe :
         prober_.look(alphas, n_, 2 * t_max_, std::max<std::size_t>(runs_, 8))) {
      probe.fitted = probe.t_solve.has_value();
      if (probe.t_solve) times.push_back({probe.alpha, *probe.t_solve});
    }
    // Runs just below the supposed threshold must solve, or it is none.
    if (times.size() + 2 < alphas.size()) return;
    if (times.back().y.value * (1 - times.back().x / survey_.root) > kMostSlowness) return;
    result_.below = extrapolate_times(times);
    result_.value = reconcile(result_.above.value(), result_.below);
    result_.bracket.low = times.back().x;
  }

  void bisect_abrupt_end() {
    auto& [low, high, n] = result_.bracket;
    if (low >= high) return;
    n = std::max(n_, tidy(large_n_ / 2));
    const double blur = survey_.safe_distance(n) / kSafeSigmas;
    for (int round = 0; round < 3 && high - low > 2 * blur; ++round) {
      const ThresholdProbe probe = look_at_pair((low + high) / 2, n);
      if (!probe.t_solve && !probe.is_steady()) break;
      (probe.t_solve ? low : high) = probe.alpha;
    }
    // Anywhere in the bracket, whose ends formulas of this size blur.
    result_.value = {(low + high) / 2, std::hypot((high - low) / std::sqrt(12), blur)};
    result_.abrupt = true;
  }

  Prober& prober_;
  Survey survey_;
  double t_max_;
  std::size_t first_probe_;
  double n_;
  double large_n_;
  std::size_t runs_;
  std::vector<Sample> heights_;
  MeasuredThreshold result_;
};

MeasuredThreshold close_in(Prober& prober, const ThresholdEffort& effort, Survey survey) {
  double t_max = effort.t_max.value_or(tidy(std::max(48.0, 10 * survey.relaxation_t)));
  double steps = 0.4 * prober.steps();
  MeasuredThreshold best = Ladders(prober, effort, survey, t_max, steps).climb();
  // Longer runs mend a slow transient, but no affordable length mends ageing.
  if (!best.value && !effort.t_max && 4 * t_max <= prober.affordable_time(0.5, 30)) {
    t_max *= 4;
    best = Ladders(prober, effort, survey, t_max, steps).climb();
  }
  for (double left = 9 * prober.steps();
       effort.precision && error_of(best.value) > effort.precision;) {
    const double shortfall = best.value.value().error / *effort.precision;
    const double wanted = std::min(steps * std::max(1.5 * shortfall * shortfall, 2.0), left / 1.8);
    if (wanted < 1.5 * steps) break;
    t_max = effort.t_max.value_or(tidy(t_max * std::pow(wanted / steps, 0.2)));
    steps = wanted;
    left -= 1.8 * steps;
    survey.root = best.above.value().total.value;
    best = Ladders(prober, effort, survey, t_max, steps).climb();
  }
  return best;
}

}  // namespace

MeasuredThreshold measure_threshold(const Problem& problem, const ThresholdEffort& effort,
                                    Runner& runner) {
  // With a precision to reach, the first attempt is of the usual size and later ones grow.
  Prober prober(problem, effort.sampler, runner, effort.seconds / (effort.precision ? 10 : 1));
  if (effort.n) prober.limit_small_n(*effort.n);
  const double edge = find_solving_edge(prober);
  if (const auto survey = survey_plateaus(prober, edge)) {
    MeasuredThreshold result = close_in(prober, effort, *survey);
    if (result.value) return result;
  }
  MeasuredThreshold result{.bracket = narrow_bracket(prober, edge, effort.t_max),
                           .probes = prober.probes()};
  for (ThresholdProbe& probe : result.probes) probe.fitted = false;
  return result;
}

}  // namespace satdyn::compare
