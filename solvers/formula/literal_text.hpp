// Literals as DIMACS spells them, for the formula and assignment files.
#pragma once

#include <array>
#include <charconv>
#include <string>

#include "solvers/formula/literal.hpp"

namespace satdyn::solvers {

inline void append_literal(std::string& text, Literal literal) {
  std::array<char, 12> digits{};
  text.append(digits.data(),
              std::to_chars(digits.data(), digits.data() + digits.size(), literal.dimacs()).ptr);
}

}  // namespace satdyn::solvers
