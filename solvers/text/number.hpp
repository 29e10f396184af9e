#pragma once

#include <optional>
#include <string_view>

namespace satdyn::solvers {

/// A finite decimal number, whatever the locale: 3, +3, .5, 1e6 and Fortran's 1.0D-3. Blanks around
/// it are ignored. Anything else, "nan", "inf" and "1,5" included, is no number.
std::optional<double> parse_number(std::string_view text);

}  // namespace satdyn::solvers
