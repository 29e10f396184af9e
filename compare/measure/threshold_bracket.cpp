#include "compare/measure/threshold_bracket.hpp"

#include <algorithm>
#include <cmath>

namespace satdyn::compare {
namespace {

/// A rule that is slow even on easy formulas, as ChainSAT is by design, trades size for time.
void allow_for_slow_rule(Prober& prober) {
  const double t_max = std::ceil(0.01 * prober.steps() / Prober::kLeastSize);
  if (const auto easy =
          prober.look({prober.bound() / 8}, Prober::kLeastSize, t_max, 2).front().t_solve) {
    prober.limit_small_n(tidy(0.06 * prober.steps() / (8 * 30 * easy->value)));
  }
  prober.probes().clear();
}

const ThresholdProbe* highest_solved(Prober& prober) {
  const ThresholdProbe* highest = nullptr;
  for (const ThresholdProbe& probe : prober.probes()) {
    if (probe.t_solve && (highest == nullptr || probe.alpha > highest->alpha)) highest = &probe;
  }
  return highest;
}

/// Luck solves small formulas above the threshold. If they solve soon enough for much larger ones
/// to be tried, the lower end moves down by twice as much as it takes to solve those.
double allow_for_luck(Prober& prober, double low, double t_solve) {
  const double t_max = tidy(std::max(8 * t_solve, 32.0));
  const double n = tidy(std::min(0.04 * prober.steps() / t_max, 1e6));
  if (n < 4 * prober.small_n()) return low;
  for (const double drop : {0.0, 0.01, 0.02, 0.04, 0.08, 0.16}) {
    if (prober.look({low * (1 - drop)}, n, t_max, 2).front().t_solve) return low * (1 - 2 * drop);
  }
  return 0;
}

}  // namespace

double find_solving_edge(Prober& prober) {
  allow_for_slow_rule(prober);
  double low = 0;
  double high = prober.bound();
  for (int round = 0; round < 16 && high - low > 0.01 * high; ++round) {
    const double middle = (low + high) / 2;
    const ThresholdProbe& probe =
        prober.look({middle}, prober.small_n(), prober.affordable_time(0.06, 8), 2).front();
    (probe.plateau.solved > 0 ? low : high) = middle;
  }
  return (low + high) / 2;
}

Bracket narrow_bracket(Prober& prober, double edge, std::optional<double> t_max) {
  const ThresholdProbe* solved = highest_solved(prober);
  Bracket bracket{solved != nullptr ? solved->alpha : 0, prober.bound(), prober.small_n()};
  double first_open = bracket.high;  // the α between these two neither solved nor stalled
  double last_open = 0;
  double stride = 0.03;
  for (int round = 0; round < 8; ++round) {
    const bool from_below = last_open == 0 || round % 2 == 0;
    const double from = from_below ? bracket.low : last_open;
    const double to = from_below ? std::min(first_open, bracket.high) : bracket.high;
    const double alpha = std::min((from + to) / 2, std::max(from, edge) * (1 + stride));
    const ThresholdProbe& probe =
        prober.look({alpha}, bracket.n, t_max.value_or(prober.affordable_time(0.6, 14)), 2).front();
    if (probe.is_stalled()) {
      bracket.high = probe.alpha;
      continue;
    }
    stride *= 1.5;
    if (probe.t_solve) {
      bracket.low = std::max(bracket.low, probe.alpha);
    } else {
      first_open = std::min(first_open, probe.alpha);
      last_open = std::max(last_open, probe.alpha);
    }
  }
  if ((solved = highest_solved(prober)) != nullptr) {
    bracket.low = allow_for_luck(prober, bracket.low, solved->t_solve.value().value);
  }
  // One formula behaves like the ensemble at an α that is off by about α/√M.
  bracket.low = std::max(bracket.low - std::sqrt(bracket.low / bracket.n), 0.0);
  bracket.high = std::min(bracket.high + std::sqrt(bracket.high / bracket.n), prober.bound());
  return bracket;
}

}  // namespace satdyn::compare
