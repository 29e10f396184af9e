// A parser may refuse any input with an InputError. Anything else that goes wrong is a finding.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "solvers/support/error.hpp"
#include "solvers/text/reader.hpp"

namespace satdyn::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// Calls `check` with what `parse` makes of the bytes, unless it refuses them.
template <class Parse, class Check>
void if_accepted(const std::uint8_t* data, std::size_t size, Parse parse, Check check) {
  constexpr solvers::TextLimits kLimits{1U << 16U, 1U << 17U};  // compressed inputs stay quick
  bool accepted = false;
  try {
    auto reader = solvers::TextReader::from_bytes("input", std::string(data, data + size), kLimits);
    const auto result = parse(reader);
    accepted = true;
    check(result);
  } catch (const solvers::InputError& error) {
    require(!accepted && std::string(error.what()).starts_with("input"));
  }
}

}  // namespace satdyn::fuzz
