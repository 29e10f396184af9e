// Extrapolates to the threshold from either side.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "compare/measure/fit.hpp"

namespace satdyn::compare {

struct SideEstimate {
  Estimate total;  // both parts in quadrature
  double statistical = 0;
  double systematic = 0;
  std::vector<Sample> curve{};  // the fit, for a figure
};

/// The zero of a parabola through four or more plateau heights that rise in α. The systematic error
/// holds the shift to the zero of a line through the nearest three, and a quarter of the gap to the
/// nearest one, where nothing was measured. Nothing if there is no zero.
std::optional<SideEstimate> extrapolate_plateaus(std::span<const Sample> heights);

/// The pole of t = c + A (δ^−b − 1)/b, with δ = α_dyn − α, through six or more solving times that
/// rise in α. At b = 0 that is the logarithm of a closure with one slow mode. The systematic error
/// is the shift on leaving out the farthest time. Nothing if the times do not bound the pole.
std::optional<SideEstimate> extrapolate_times(std::span<const Sample> times);

/// The weighted mean, with its error widened if the sides differ by more than theirs.
Estimate reconcile(const SideEstimate& above, const std::optional<SideEstimate>& below);

}  // namespace satdyn::compare
