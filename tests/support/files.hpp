// Input for the tests of the parsers.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>
#include <utility>

#include "solvers/text/reader.hpp"
#include "tests/support/catch.hpp"

inline satdyn::solvers::TextReader file_with(std::string bytes) {
  return satdyn::solvers::TextReader::from_bytes("file", std::move(bytes));
}

/// The folder of published formulas and curves, which are not ours to distribute.
inline std::optional<std::string> public_files() {
  if (const char* folder = std::getenv("SATDYN_SHARED")) return folder;
  WARN("skipped: SATDYN_SHARED is not set");
  return std::nullopt;
}
