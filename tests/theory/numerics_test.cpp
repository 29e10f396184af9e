#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include "solvers/support/parallel.hpp"
#include "tests/support/catch.hpp"
#include "theory/numerics/calculus.hpp"
#include "theory/numerics/distributions.hpp"

using namespace satdyn::theory;

TEST_CASE("roots are found inside a bracket and at its ends", "[numerics]") {
  const auto f = [](double x) { return x * x - 4; };
  CHECK(find_root(f, 0, 7) == Approx(2).epsilon(1e-12));
  CHECK(find_root(f, 7, 0, {0, 0}) == Approx(2).epsilon(1e-15));
  CHECK(find_root(f, 2, 7) == 2);
  CHECK_THROWS_WITH(find_root(f, 3, 7), has_text("same sign"));
}

TEST_CASE("minima are found inside an interval, near its ends and at them", "[numerics]") {
  for (const double centre : {-2.0, 0.0, 1e-4, 0.3, 0.9999, 3.0}) {
    const auto found = find_minimum([=](double x) { return std::cosh(x - centre); }, 0, 1);
    CHECK(found.x == Approx(std::clamp(centre, 0.0, 1.0)).margin(1e-6));
  }
  CHECK(find_minimum([](double x) { return x * x; }, -1, 2).value < 1e-18);
  CHECK(find_minimum([](double) { return 5; }, -1, 2).value == 5);
}

TEST_CASE("integrals may be singular, infinite, reversed and nested", "[numerics]") {
  const auto gauss = [](double x) { return std::exp(-x * x); };
  CHECK(integrate([](double x) { return std::log(x); }, 0, 1) == Approx(-1).epsilon(1e-12));
  CHECK(integrate(gauss, 0, std::numeric_limits<double>::infinity()) ==
        Approx(std::sqrt(std::numbers::pi) / 2).epsilon(1e-12));
  const auto inner = [](double x) { return integrate([](double y) { return y; }, 0, x); };
  CHECK(integrate(inner, 1, 0) == Approx(-1.0 / 6).epsilon(1e-12));
}

TEST_CASE("failures inside GSL become exceptions, on any thread", "[numerics]") {
  const auto throwing = [](double x) { return x < 0.3 ? x - 1 : throw std::domain_error("mine"); };
  CHECK_THROWS_AS(find_root(throwing, 0, 1), std::domain_error);
  CHECK_THROWS_AS(find_minimum(throwing, 0, 1), std::domain_error);
  CHECK_THROWS_AS(integrate(throwing, 0, 1), std::domain_error);
  CHECK_THROWS_AS(integrate([](double x) { return std::sqrt(x); }, -1, 1), NumericalError);
  const auto diverge = [](std::size_t) { integrate([](double x) { return 1 / x; }, 0, 1); };
  CHECK_THROWS_AS(satdyn::solvers::parallel_for(4, 2, diverge), NumericalError);
}

TEST_CASE("a Poisson table is the shortest within its tail", "[numerics]") {
  for (const double mean : {1e-3, 0.7, 12.0, 2000.0}) {
    const auto table = poisson_table(mean, 1e-12);
    const auto last = static_cast<unsigned>(table.size() - 1);
    CHECK(gsl_cdf_poisson_Q(last, mean) <= 1e-12);
    CHECK(gsl_cdf_poisson_Q(last - 1, mean) > 1e-12);
    CHECK(table.back() == Approx(gsl_ran_poisson_pdf(last, mean)).epsilon(1e-10));
    CHECK(poisson_head(mean, 2)[1] == Approx(mean * std::exp(-mean)).epsilon(1e-13));
  }
  CHECK(poisson_table(0, 1e-9) == std::vector{1.0});
  CHECK_THROWS_AS(poisson_table(-1, 1e-9), NumericalError);
}

TEST_CASE("binomial tables and coefficients", "[numerics]") {
  const auto table = binomial_table(40, 1.0 / 7);
  REQUIRE(table.size() == 41);
  for (unsigned n = 0; n <= 40; ++n) {
    CHECK(table[n] == Approx(gsl_ran_binomial_pdf(n, 1.0 / 7, 40)).epsilon(1e-11));
  }
  const auto cut = binomial_table(40, 1.0 / 7, 1e-6);
  CHECK(cut.size() < 25);
  CHECK(std::accumulate(cut.begin(), cut.end(), 0.0) == Approx(1).epsilon(1e-6));
  CHECK(binomial_table(2, 1) == std::vector{0.0, 0.0, 1.0});
  CHECK(binomial_table(2, 0) == std::vector{1.0, 0.0, 0.0});
  CHECK(binomial_coefficient(10, 4) == 210);
  CHECK(binomial_coefficient(3, 4) == 0);
}
