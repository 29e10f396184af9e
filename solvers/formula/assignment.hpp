// Assignments as SAT solvers write them.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>

#include "solvers/formula/formula.hpp"
#include "solvers/text/reader.hpp"

namespace satdyn::solvers {

/// Reads competition output ("s" and "v" lines), MiniSat's result file or a bare list of literals.
/// Throws InputError unless it gives each of the variables one value.
Assignment read_assignment(TextReader& reader, std::uint32_t variables);
Assignment read_assignment(const std::string& path, std::uint32_t variables);

/// The "v" lines of the SAT competition, with the closing 0 and without the "s" line.
void write_assignment(std::ostream& out, const Assignment& assignment);

}  // namespace satdyn::solvers
