#include "solvers/whitening.hpp"

#include <algorithm>

#include "solvers/formula/generator.hpp"
#include "solvers/support/random.hpp"
#include "tests/support/catch.hpp"

using namespace satdyn::solvers;

namespace {

/// The pseudocode of Alava et al., one pass over the formula for each round.
std::vector<std::uint32_t> naive_depths(const Formula& formula, const Assignment& assignment) {
  std::vector<std::uint32_t> depth(formula.variables(), Whitening::kInCore);
  const auto holds = [&](Literal literal) { return is_true(literal, assignment); };
  const auto white = [&](Literal literal) {
    return depth[literal.variable()] != Whitening::kInCore;
  };
  for (std::uint32_t round = 0; round < formula.variables(); ++round) {
    std::vector<bool> needed(formula.variables());
    for (std::size_t i = 0; i < formula.size(); ++i) {
      const auto clause = formula.clause(i);
      if (std::count_if(clause.begin(), clause.end(), holds) != 1) continue;
      if (std::any_of(clause.begin(), clause.end(), white)) continue;
      needed[std::find_if(clause.begin(), clause.end(), holds)->variable()] = true;
    }
    for (Variable v = 0; v < formula.variables(); ++v) {
      if (!needed[v]) depth[v] = std::min(depth[v], round);
    }
  }
  return depth;
}

}  // namespace

TEST_CASE("whitening equals the naive procedure", "[whitening]") {
  Random random(1);
  int cores = 0;
  constexpr int kFormulas = 200;
  for (int trial = 0; trial < kFormulas; ++trial) {
    Formula formula(30);
    for (std::uint32_t left = random.below(400); left > 0; --left) {
      std::vector<Literal> clause(random.below(200) == 0 ? random.below(2) : 2 + random.below(3));
      for (Literal& literal : clause) literal = Literal::from_code(random.below(60));
      formula.add_clause(clause);
    }
    Whitener whitener(formula);
    for (int repeat = 0; repeat < 2; ++repeat) {
      const Assignment assignment = random_assignment(30, random.next());
      const Whitening result = whitener(assignment);
      const auto depth = naive_depths(formula, assignment);
      REQUIRE(result.depth == depth);
      REQUIRE(result.core_size == std::count(depth.begin(), depth.end(), Whitening::kInCore));
      REQUIRE(result.awd.has_value() == result.white());
      REQUIRE(result.energy == count_unsatisfied(formula, assignment));
      cores += result.white() ? 0 : 1;
    }
  }
  CHECK(cores > kFormulas / 4);
  CHECK(2 * kFormulas - cores > kFormulas / 4);
}

TEST_CASE("a chain of implications whitens one link a round", "[whitening]") {
  const Literal a(0, false), b(1, false), c(2, false);
  Formula formula(3);
  for (const auto& clause : {std::vector{~a, b}, {~b, c}, {a, c}, {a, ~a}})
    formula.add_clause(clause);
  const Whitening result = whiten(formula, {1, 1, 1});
  CHECK(result.depth == std::vector<std::uint32_t>{0, 1, 2});
  CHECK(result.awd == 1);
  CHECK(result.safe_fraction == 0.5);
  CHECK_THROWS_WITH(whiten(formula, {1}), has_text("has 1 variables"));
  formula.add_clause(std::vector{a, b}, ClauseKind::kXor);
  CHECK_THROWS_WITH(whiten(formula, {1, 1, 1}), has_text("XOR"));
}
