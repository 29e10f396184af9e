// What a rule's file provides to the table in algorithm.cpp.
#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>

#include "solvers/rules/algorithm.hpp"

namespace satdyn::solvers {

/// Picks from `values`, which belong to K = first_k, first_k + 1 and so on, that of the nearest K.
inline double by_length(int k, int first_k, std::initializer_list<double> values) {
  return values.begin()[std::clamp(k - first_k, 0, static_cast<int>(values.size()) - 1)];
}

/// A rule that flips a uniform member of the clause with probability `accept`.
Algorithm accepting(std::function<double(Effect)> accept);

/// A rule that flips a member chosen in proportion to exp(log_preference(b)). The logarithm keeps
/// the ratios right at break counts where the preference itself would underflow.
Algorithm choosing(std::function<double(int breaks)> log_preference);

}  // namespace satdyn::solvers
