// Where things go in a figure: the ranges of its axes, their ticks, and its key.
#pragma once

#include <vector>

#include "compare/report/figure.hpp"

namespace satdyn::compare {

struct Range {
  double min;
  double max;
};

Range x_range(const Figure& figure);
Range y_range(const Panel& panel, const Range& x);

/// A round spacing that gives at most about `count` ticks.
double tick_step(const Range& range, int count);

/// Ticks for a logarithmic axis too short to show several powers of ten; else none.
std::vector<double> narrow_log_ticks(const Range& range);

struct KeyPlace {
  bool top = true;
  bool right = true;
  bool outside = false;
  double right_margin = 1;  // of the panels, as a fraction of the width, if the key is outside
};

/// A corner of the first panel where the key hides nothing, or else beside it.
KeyPlace place_key(const Figure& figure);

}  // namespace satdyn::compare
