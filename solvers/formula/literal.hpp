#pragma once

#include <compare>
#include <cstdint>

namespace satdyn::solvers {

/// Variables count from 0; DIMACS counts them from 1.
using Variable = std::uint32_t;

class Literal {
 public:
  constexpr Literal() = default;
  constexpr Literal(Variable variable, bool negated) : code_(2 * variable + (negated ? 1 : 0)) {}
  static constexpr Literal from_code(std::uint32_t code) { return {code / 2, code % 2 != 0}; }
  static constexpr Literal from_dimacs(std::int32_t number) {
    return {static_cast<Variable>(number < 0 ? -number : number) - 1, number < 0};
  }

  constexpr Variable variable() const { return code_ / 2; }
  constexpr bool negated() const { return code_ % 2 != 0; }
  /// 2 × variable + negated: an index into arrays over literals.
  constexpr std::uint32_t code() const { return code_; }
  constexpr std::int32_t dimacs() const {
    const auto number = static_cast<std::int32_t>(variable() + 1);
    return negated() ? -number : number;
  }

  constexpr Literal operator~() const { return from_code(code_ ^ 1U); }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implicit 0 for a pointer
  constexpr auto operator<=>(const Literal&) const = default;

 private:
  std::uint32_t code_ = 0;
};

}  // namespace satdyn::solvers
