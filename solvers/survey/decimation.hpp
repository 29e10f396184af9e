#pragma once

#include "solvers/survey/reduced_formula.hpp"
#include "solvers/survey/survey.hpp"

namespace satdyn::solvers {

/// Fixes the most biased variables, round by round, until the surveys have no more to say. Returns
/// all of the result but the walks and the solution.
SurveyResult decimate(ReducedFormula& formula, const SurveyOptions& options);

}  // namespace satdyn::solvers
