// DIMACS CNF, with XOR clauses as CryptoMiniSat writes them.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "solvers/formula/formula.hpp"
#include "solvers/text/reader.hpp"

namespace satdyn::solvers {

struct DimacsOptions {
  /// Reads the body as it stands, whatever counts the header gives, or without a header.
  bool ignore_header = false;
};

struct DimacsFile {
  Formula formula;
  std::vector<std::string> warnings;
};

/// Throws InputError with the file, the line and the cause.
DimacsFile read_dimacs(TextReader& reader, DimacsOptions options = {});
DimacsFile read_dimacs(const std::string& path, DimacsOptions options = {});

/// Each line of each comment goes after "c ", above the header. The caller checks `out`.
void write_dimacs(std::ostream& out, const Formula& formula,
                  const std::vector<std::string>& comments = {});

}  // namespace satdyn::solvers
