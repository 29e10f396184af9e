#include "solvers/formula/generator.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "tests/support/catch.hpp"

using namespace satdyn::solvers;

TEST_CASE("generated clauses are uniform over variables and signs") {
  const Formula formula = generate({.k = 3, .n = 5, .alpha = 16000}, 1);
  std::map<std::vector<Literal>, double> counts;
  for (std::size_t i = 0; i < formula.size(); ++i) {
    std::vector clause(formula.clause(i).begin(), formula.clause(i).end());
    std::sort(clause.begin(), clause.end());
    ++counts[clause];
  }
  REQUIRE(counts.size() == 80);  // C(5,3) 2^3
  double chi2 = 0;
  for (const auto& [clause, count] : counts) chi2 += (count - 1000) * (count - 1000) / 1000;
  CHECK(std::abs(chi2 - 79) < 4 * std::sqrt(2.0 * 79));
}

TEST_CASE("a planted formula holds under its solution") {
  for (const int k : {1, 2, 3, 10}) {
    for (const bool is_xor : {false, true}) {
      const Ensemble ensemble{.k = k, .n = 40, .alpha = 7.51, .is_xor = is_xor, .planted = true};
      const Formula formula = generate(ensemble, 7);
      CHECK(formula.clauses() == 300);
      CHECK(count_unsatisfied(formula, planted_solution(ensemble, 7)) == 0);
    }
  }
}

TEST_CASE("impossible ensembles are refused") {
  CHECK_THROWS_WITH(generate({.k = 4, .n = 3, .alpha = 1}, 0), has_text("exceeds N"));
  CHECK_THROWS_WITH(generate({.k = 3, .n = 9, .alpha = -1}, 0), has_text("negative"));
  CHECK_THROWS_WITH(generate({.k = 3, .n = 9, .alpha = 1e12}, 0), has_text("limits"));
}
