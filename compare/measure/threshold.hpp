// The dynamical threshold α_dyn, from simulation.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "compare/measure/plateau.hpp"
#include "compare/measure/threshold_fit.hpp"
#include "compare/measure/walk.hpp"

namespace satdyn::compare {

/// The runs at one α.
struct ThresholdProbe {
  double alpha = 0;
  double n = 0;
  Plateau plateau;
  std::optional<Estimate> t_solve;  // the mean, if all runs solved
  double variance = 0;              // N times that of e, late in the runs
  bool fitted = false;              // whether it enters the estimate

  bool is_steady() const { return plateau.height && plateau.solved == 0; }
};

struct ThresholdEffort {
  double seconds = 0;         // nominal, of one core
  std::optional<double> n{};  // these three set the runs that are fitted
  std::optional<double> t_max{};
  std::optional<std::size_t> runs{};
  std::optional<double> precision{};  // within `seconds`
  /// Makes the runs. A calibration puts a process with a known threshold here.
  std::function<Batch(const Problem&, const WalkPlan&, std::size_t runs)> sampler = walk_batch;
};

struct MeasuredThreshold {
  std::optional<Estimate> value{};  // absent if only a bracket can be given
  /// Runs solve well above the zero of the plateau, so the value comes from the bracket instead.
  bool abrupt = false;
  std::optional<SideEstimate> above{};
  std::optional<SideEstimate> below{};
  /// The highest α at which all runs solved, and the lowest above it at which they stalled. Where
  /// none did, `high` is the first-moment bound on satisfiability.
  double low = 0;
  double high = 0;
  double bracket_n = 0;
  std::vector<ThresholdProbe> probes{};
};

/// Ignores the problem's α and N. K is at least 2.
MeasuredThreshold measure_threshold(const Problem& problem, const ThresholdEffort& effort,
                                    Runner& runner);

}  // namespace satdyn::compare
