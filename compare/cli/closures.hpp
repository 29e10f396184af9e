// Reads --closure.
#pragma once

#include "compare/cli/options.hpp"
#include "compare/measure/predictions.hpp"
#include "compare/measure/problem.hpp"

namespace satdyn::compare {

/// The names in --closure, each once.
std::vector<std::string> named_closures(const Options& options);

/// Throws InputError if there is an obstacle to a closure that the user named.
void refuse_closure(std::string_view name, const std::optional<std::string>& obstacle);

theory::Settings read_settings(const Options& options, int k);

/// The named closures, which must apply, or else the default ones. If a named one needs a formula
/// and there is none, the problem is fixed to the formula of its first run.
ClosureChoice choose_closures(Options& options, Problem& problem);

/// Throws InputError, with the reasons, if there is no closure to run.
void require_a_closure(bool any, std::span<const SkippedClosure> skipped);

}  // namespace satdyn::compare
