#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace satdyn::solvers {

/// A finite decimal number, whatever the locale: 3, +3, .5, 1e6 and Fortran's 1.0D-3. Blanks around
/// it are ignored. Anything else, "nan", "inf" and "1,5" included, is no number.
std::optional<double> parse_number(std::string_view text);

/// A whole word as an integer, with an optional sign. "-0" is a damaged literal and no number.
std::optional<std::int64_t> parse_integer(std::string_view word);

}  // namespace satdyn::solvers
