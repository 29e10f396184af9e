// Survey-guided decimation on an ensemble of formulas.
#pragma once

#include "compare/measure/problem.hpp"
#include "compare/measure/run.hpp"
#include "solvers/survey/survey.hpp"

namespace satdyn::compare {

/// A run's steps are WalkSAT's after decimation. Its values are "depth", "end" (a DecimationEnd),
/// "released" and, where they exist, "complexity", "baseline_steps" and "baseline_solved". The
/// options' seed and `should_stop` are set for each run.
Batch decimation_batch(const Problem& problem, const solvers::SurveyOptions& options,
                       std::size_t runs);

}  // namespace satdyn::compare
