// Trials of each estimator on a case whose truth is known. A trial says whether the 95% interval
// for one seed covers the truth, or nothing if the estimator gave no value.
#pragma once

#include <cmath>
#include <numbers>
#include <optional>
#include <vector>

#include "compare/measure/barrier.hpp"
#include "compare/measure/plateau_runs.hpp"
#include "compare/measure/simulation.hpp"
#include "compare/measure/splitting.hpp"
#include "compare/measure/threshold.hpp"
#include "solvers/support/random.hpp"
#include "theory/exact/master_equation.hpp"

namespace calibration {

using namespace satdyn::compare;
namespace solvers = satdyn::solvers;
namespace theory = satdyn::theory;
using Verdict = std::optional<bool>;

inline Verdict covers(const std::optional<Estimate>& estimate, double truth) {
  if (!estimate) return std::nullopt;
  return std::abs(estimate->value - truth) <= estimate->margin95();
}

inline double exponential(solvers::Random& random) { return -std::log1p(-random.uniform()); }

inline double normal(solvers::Random& random) {
  const double radius = std::sqrt(2 * exponential(random));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

inline Problem walk_on(const solvers::Ensemble& ensemble, std::uint64_t seed) {
  return {ensemble, solvers::make_algorithm("rwsat", {}, ensemble.k), seed};
}

/// Semerjian and Monasson's equation 13, per variable.
inline double k1_plateau(double alpha) { return (alpha - 1 + std::exp(-alpha)) / 2; }

inline Verdict plateau(std::uint64_t seed) {
  ThreadRunner runner(1);
  const std::vector problems = {walk_on({.k = 1, .n = 1000, .alpha = 2}, seed)};
  const std::vector<PlateauEffort> efforts = {{.t_max = 8, .runs = 8}};
  return covers(measure_plateaus(problems, efforts, runner).front().height, k1_plateau(2));
}

inline Verdict extrapolated_plateau(std::uint64_t seed) {
  ThreadRunner runner(1);
  const std::vector<double> sizes = {200, 400, 1000};
  std::vector<Problem> problems(sizes.size(), walk_on({.k = 1}, seed));
  for (std::size_t i = 0; i < sizes.size(); ++i) problems[i] = problems[i].at(2, sizes[i]);
  const std::vector<PlateauEffort> efforts(3, {.t_max = 8, .runs = 12});
  return covers(extrapolate_plateau(sizes, measure_plateaus(problems, efforts, runner)),
                k1_plateau(2));
}

/// A planted formula of 12 variables, with its exact Markov chain.
struct SmallFormula {
  Problem problem = walk_on({.k = 3, .n = 12, .alpha = 5, .planted = true}, 0);
  std::vector<double> times = {0.25, 0.5, 1, 1.5, 2, 3, 4, 6};
  std::vector<double> energies;
  double mean_steps;

  SmallFormula() {
    problem.fix(solvers::generate(problem.ensemble, 3));
    const theory::MasterEquation exact(problem.fixed->formula(), problem.algorithm.weight.value());
    std::vector<double> steps = times;
    for (double& step : steps) step *= 12;
    for (const auto& energy : exact.mean_energy(steps)) energies.push_back(energy.value / 12);
    mean_steps = exact.mean_solving_steps().value().value;
  }

  static const SmallFormula& get() {
    static const SmallFormula formula;
    return formula;
  }

  Simulation simulate(std::uint64_t seed, double t_max) const {
    const WalkPlan plan = plan_simulation(problem, times, t_max);
    return summarise(problem, plan, times,
                     ThreadRunner(1).run(walk_batch(problem.stream(seed), plan, 100)));
  }
};

inline Verdict curve_point(std::uint64_t seed) {
  const SmallFormula& small = SmallFormula::get();
  return covers(small.simulate(seed, 6).curve.e[2], small.energies[2]);
}

/// Here, to cover is to raise no false alarm.
inline Verdict gap_from_exact_curve(std::uint64_t seed) {
  const SmallFormula& small = SmallFormula::get();
  return measure_gap(small.simulate(seed, 6).curve, small.energies).exceeds_noise == false;
}

inline Verdict mean_time(std::uint64_t seed) {
  const SmallFormula& small = SmallFormula::get();
  return covers(small.simulate(seed, 1e5).times.moments().value().mean, small.mean_steps / 12);
}

inline Verdict split_time(std::uint64_t seed) {
  const SmallFormula& small = SmallFormula::get();
  std::vector<double> rates;
  for (const RunRecord& record :
       ThreadRunner(1).run(splitting_batch(small.problem.stream(seed), {32, 1U << 30U}, 2))) {
    rates.insert(rates.end(), record.series.begin(), record.series.end());
  }
  return covers(log_mean_steps(rates), std::log(small.mean_steps));
}

/// Exponential times, of which 22% are cut off.
inline Verdict censored_median(std::uint64_t seed) {
  solvers::Random random(seed);
  Records records(101);
  for (RunRecord& record : records) {
    const double time = exponential(random);
    record.solved = time < 1.5;
    record.steps = static_cast<std::uint64_t>(1e9 * std::min(time, 1.5));
  }
  const Quantile median = SolvingTimes(records, 1e9).quantile(0.5);
  return median.low.value_or(0) <= std::numbers::ln2 &&
         std::numbers::ln2 <= median.high.value_or(HUGE_VAL);
}

/// Exponential times whose mean is log-normal over formulas, with ζ = 0.006. The cut-off takes none
/// at the least size and about a fifth at the greatest.
inline Verdict censored_barrier(std::uint64_t seed) {
  solvers::Random random(seed);
  std::vector<SizePoint> sizes;
  for (const double n : {400, 600, 800, 1000, 1200}) {
    std::vector<std::optional<double>> log_times(100);
    for (auto& log_time : log_times) {
      const double formula = 0.006 * n + 0.05 * std::sqrt(n) * normal(random);
      log_time = formula + std::log(exponential(random));
      if (log_time > 8.4) log_time.reset();
    }
    sizes.push_back({.n = n, .times = summarise_log_times(log_times)});
  }
  return covers(fit_barrier(sizes).typical, 0.006);
}

inline Verdict divergence(std::uint64_t seed) {
  solvers::Random random(seed);
  std::vector<Sample> samples;
  for (const double alpha : {3.8, 3.9, 4.0, 4.05, 4.1, 4.15}) {
    samples.push_back({alpha, {-2 * std::log(4.25 - alpha) + 0.05 * normal(random), 0.05}});
  }
  const std::optional<Divergence> fit = fit_divergence(samples);
  return fit ? covers(fit->pole, 4.25) : std::nullopt;
}

/// The random walk on 3-SAT as the `energy` closure imagines it, in the diffusion limit: each step
/// mends 1 + Poisson(3e) clauses and breaks Poisson(3(α − e)/7). Its threshold is exactly 7/3.
inline RunRecord annealed_walk(const Problem& problem, const WalkPlan& plan, std::size_t run) {
  solvers::Random random(problem.search_seed(run));
  const double n = problem.n();
  const double alpha = problem.density();
  const double t_max = static_cast<double>(plan.max_steps) / n;
  const auto leaps = static_cast<std::size_t>(std::ceil(t_max)) * kBlocks;
  const double dt = t_max / static_cast<double>(leaps);
  RunRecord record{.steps = plan.max_steps,
                   .energies = {},
                   .series = std::vector<double>(kBlocks),
                   .values = {}};
  double e = alpha / 8;
  for (std::size_t leap = 0; leap < leaps; ++leap) {
    const double made = 3 * e;
    const double broken = 3 * (alpha - e) / 7;
    const double next =
        e + (broken - made - 1) * dt + std::sqrt((made + broken) * dt / n) * normal(random);
    if (next <= 0) {
      const double t = (static_cast<double>(leap) + e / (e - next)) * dt;
      return {.solved = true, .steps = steps_for(t, n), .energies = {}, .series = {}, .values = {}};
    }
    e = next;
    record.series[leap * kBlocks / leaps] += e * n * kBlocks / static_cast<double>(leaps);
    if (2 * leap > leaps && leap % 8 == 0)
      record.energies.push_back(static_cast<std::uint32_t>(e * n));
  }
  return record;
}

inline MeasuredThreshold annealed_threshold(std::uint64_t seed) {
  const auto sampler = [](const Problem& problem, const WalkPlan& plan, std::size_t runs) {
    return Batch{.key = "",
                 .runs = runs,
                 .seconds = 1,
                 .execute = [=](std::size_t run, RunControl& /*control*/) {
                   return annealed_walk(problem, plan, run);
                 }};
  };
  ThreadRunner runner(1);
  return measure_threshold(walk_on({.k = 3}, seed), {.seconds = 20, .sampler = sampler}, runner);
}

inline Verdict threshold(std::uint64_t seed) {
  return covers(annealed_threshold(seed).value, 7.0 / 3);
}

/// The annealed plateau is a straight line, so that here the systematic part is all margin.
inline Verdict threshold_statistical(std::uint64_t seed) {
  const std::optional<SideEstimate> side = annealed_threshold(seed).above;
  return side ? covers(Estimate{side->total.value, side->statistical, side->total.freedom}, 7.0 / 3)
              : std::nullopt;
}

struct Case {
  const char* estimator;
  const char* truth;
  Verdict (*trial)(std::uint64_t seed);
};

inline const std::vector<Case> kCases = {
    {"plateau", "exact K = 1", plateau},
    {"plateau at 1/N = 0", "exact K = 1", extrapolated_plateau},
    {"point of a curve", "master equation", curve_point},
    {"gap within noise", "master equation", gap_from_exact_curve},
    {"mean solving time", "master equation", mean_time},
    {"mean time by splitting", "master equation", split_time},
    {"median, censored", "exponential law", censored_median},
    {"barrier, censored", "synthetic times", censored_barrier},
    {"α_max", "synthetic power law", divergence},
    {"threshold", "annealed walk, 7/3", threshold},
    {"threshold from above, statistical error alone", "annealed walk, 7/3", threshold_statistical},
};

}  // namespace calibration
