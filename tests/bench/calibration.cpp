// How often each estimator's 95% interval covers the truth: bench_calibration [SEEDS]
#include "tests/support/calibration.hpp"

#include <fmt/core.h>

#include "solvers/support/parallel.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) {
  const std::size_t seeds = argc > 1 ? std::stoul(argv[1]) : 2000;
  fmt::print("| estimator | truth | gave a value | covered |\n| --- | --- | --- | --- |\n");
  for (const calibration::Case& each : calibration::kCases) {
    std::vector<calibration::Verdict> verdicts(seeds);
    satdyn::solvers::parallel_for(
        seeds, satdyn::solvers::available_threads(),
        [&](std::size_t seed) { verdicts[seed] = each.trial(1000 + seed); });
    const auto covered = static_cast<double>(std::count(verdicts.begin(), verdicts.end(), true));
    const double valued =
        covered + static_cast<double>(std::count(verdicts.begin(), verdicts.end(), false));
    const double share = covered / valued;
    fmt::print("| {} | {} | {:.1f}% | {:.1f} ± {:.1f}% |\n", each.estimator, each.truth,
               100 * valued / static_cast<double>(seeds), 100 * share,
               100 * std::sqrt(share * (1 - share) / valued));
    std::fflush(stdout);
  }
}
