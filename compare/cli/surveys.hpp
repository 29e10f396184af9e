// The options of belief and survey propagation, which `solve` and `decimate` share.
#pragma once

#include "compare/cli/command.hpp"
#include "solvers/survey/survey.hpp"

namespace satdyn::compare {

inline OptionUses survey_options(bool lists) {
  return {{"rho", "1", lists},
          {"fraction", "0.01"},
          {"sp-tolerance", "0.01"},
          {"sweeps", "1000"},
          {"baseline"}};
}

/// WalkSAT gets `max_steps`, after decimation and, with --baseline, without it.
inline solvers::SurveyOptions read_survey_options(const Options& options, std::uint64_t max_steps) {
  solvers::SurveyOptions survey;
  survey.rho = options.number("rho");
  survey.fraction = options.number("fraction");
  survey.tolerance = options.number("sp-tolerance");
  survey.max_sweeps = options.count("sweeps");
  survey.noise = options.maybe("noise");
  survey.max_steps = max_steps;
  if (options.flag("baseline")) survey.baseline_steps = max_steps;
  return survey;
}

}  // namespace satdyn::compare
