#pragma once

#include <string_view>

namespace satdyn::solvers {

/// The bytes that this process could take when first asked: the least of the machine's available
/// memory, its control group's limit and its address-space limit.
double memory_at_hand();

/// Throws InputError, with both figures, if `what` needs more than the memory at hand.
void require_memory(double bytes, std::string_view what);

}  // namespace satdyn::solvers
