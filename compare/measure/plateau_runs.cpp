#include "compare/measure/plateau_runs.hpp"

#include <algorithm>
#include <cmath>

#include "compare/measure/fit.hpp"
#include "compare/measure/walk.hpp"

namespace satdyn::compare {
namespace {

constexpr double kFirstLength = 32;
constexpr double kPlateauPilotRuns = 6;
constexpr double kLeastRuns = 8;

/// One problem's way from its pilot to its result.
class PlateauSchedule {
 public:
  PlateauSchedule(Problem problem, const PlateauEffort& effort)
      : problem_(std::move(problem)),
        effort_(effort),
        t_max_(effort.t_max.value_or(kFirstLength)),
        seconds_left_(effort.seconds),
        piloting_(!effort.t_max) {
    if (!piloting_) plan_main_runs();
  }

  bool done() const { return done_; }
  const Plateau& result() const { return result_; }

  Batch next() const {
    return walk_batch(piloting_ ? problem_.stream(1) : problem_,
                      {.max_steps = steps_for(t_max_, problem_.n()), .blocks = true},
                      static_cast<std::size_t>(runs_));
  }

  void take(const Records& records) {
    result_ = estimate_plateau(records, problem_.n(), t_max_);
    seconds_left_ -= runs_ * run_seconds(t_max_);
    const bool solved = result_.status == Plateau::Status::kSolved;
    const bool settled = solved || (result_.height && result_.transient_t <= t_max_ / 4);
    if (piloting_ && !settled && affords(4 * t_max_, kPlateauPilotRuns + kLeastRuns)) {
      t_max_ *= 4;
    } else if (piloting_) {
      // More runs will resolve more of the transient's tail than the pilot did.
      if (!solved && result_.transient_t > t_max_ / 12 && affords(2 * t_max_, kLeastRuns))
        t_max_ *= 2;
      plan_main_runs();
    } else if (!solved && !result_.height && !effort_.t_max && affords(2 * t_max_, kLeastRuns)) {
      t_max_ *= 2;
      plan_main_runs();
    } else {
      done_ = !plan_more_runs();
    }
  }

 private:
  double run_seconds(double t) const { return problem_.run_seconds(t * problem_.n()); }
  bool affords(double t, double runs) const {
    return (effort_.runs ? std::max(runs, static_cast<double>(*effort_.runs)) : runs) *
               run_seconds(t) <=
           seconds_left_;
  }
  double affordable_runs() const { return std::floor(seconds_left_ / run_seconds(t_max_)); }

  void plan_main_runs() {
    piloting_ = false;
    const double enough = effort_.precision ? 16 : effort_.spend_all ? 1e6 : 64;
    runs_ = effort_.runs ? static_cast<double>(*effort_.runs)
                         : std::clamp(affordable_runs(), kLeastRuns, enough);
  }

  /// The next round starts afresh, with the number of runs that this one's error calls for.
  bool plan_more_runs() {
    if (!effort_.precision || effort_.runs || !result_.height) return false;
    const double shortfall = result_.height->error / *effort_.precision;
    const double wanted =
        std::min(std::ceil(1.5 * runs_ * shortfall * shortfall), affordable_runs());
    if (shortfall <= 1 || wanted <= runs_) return false;
    runs_ = wanted;
    problem_ = problem_.stream(2);
    return true;
  }

  Problem problem_;
  PlateauEffort effort_;
  double t_max_;
  double runs_ = kPlateauPilotRuns;
  double seconds_left_;
  bool piloting_;
  bool done_ = false;
  Plateau result_;
};

}  // namespace

std::vector<Plateau> measure_plateaus(std::span<const Problem> problems,
                                      std::span<const PlateauEffort> efforts, Runner& runner) {
  std::vector<PlateauSchedule> schedules;
  for (std::size_t i = 0; i < problems.size(); ++i) schedules.emplace_back(problems[i], efforts[i]);
  for (;;) {
    std::vector<PlateauSchedule*> open;
    std::vector<Batch> batches;
    for (PlateauSchedule& schedule : schedules) {
      if (schedule.done()) continue;
      open.push_back(&schedule);
      batches.push_back(schedule.next());
    }
    if (open.empty()) break;
    const std::vector<Records> records = runner.run_all(batches);
    for (std::size_t i = 0; i < open.size(); ++i) open[i]->take(records[i]);
  }
  std::vector<Plateau> plateaus(schedules.size());
  std::transform(schedules.begin(), schedules.end(), plateaus.begin(),
                 std::mem_fn(&PlateauSchedule::result));
  return plateaus;
}

std::optional<Estimate> extrapolate_plateau(std::span<const double> sizes,
                                            std::span<const Plateau> plateaus) {
  std::vector<Sample> samples;
  for (std::size_t i = 0; i < plateaus.size(); ++i) {
    if (plateaus[i].height) samples.push_back({1 / sizes[i], *plateaus[i].height});
  }
  if (samples.size() < 2) return std::nullopt;
  return PolynomialFit(samples, 1).at(0);
}

}  // namespace satdyn::compare
