#pragma once

#include <string>
#include <vector>

#include "compare/measure/problem.hpp"

namespace satdyn::compare {

/// A problem for each combination of three rising axes. N varies fastest, then α.
struct Grid {
  enum Dimension { kParameter, kAlpha, kSize };

  std::string parameter{};           // the rule's parameter that varies, if one does
  std::vector<double> values = {0};  // of that parameter
  std::vector<double> alphas{};
  std::vector<double> sizes{};
  std::vector<Problem> problems{};

  const std::vector<double>& axis(Dimension dimension) const;
  bool varies(Dimension dimension) const { return axis(dimension).size() > 1; }
  double coordinate(std::size_t point, Dimension dimension) const;
  /// The points, grouped into the lines that run along one dimension.
  std::vector<std::vector<std::size_t>> lines(Dimension along) const;

 private:
  std::size_t stride(Dimension dimension) const;
};

}  // namespace satdyn::compare
