#include <cmath>
#include <limits>
#include <numeric>

#include "solvers/rules/algorithm.hpp"
#include "solvers/support/error.hpp"
#include "tests/support/catch.hpp"

using namespace satdyn::solvers;

namespace {

std::vector<double> probabilities(const Algorithm& algorithm, const std::vector<Effect>& members) {
  std::vector<double> result(members.size());
  flip_probabilities(*algorithm.weight, members, result);
  return result;
}

void check_near(const std::vector<double>& actual, const std::vector<double>& expected) {
  REQUIRE(actual.size() == expected.size());
  for (std::size_t i = 0; i < actual.size(); ++i) {
    CHECK(std::abs(actual[i] - expected[i]) < 1e-11);
  }
}

/// w(b), by summing over all break counts of the other members.
std::vector<double> enumerate_choice(const Weight& weight, int k, const std::vector<double>& q) {
  std::vector<double> w(q.size());
  std::vector<int> breaks(static_cast<std::size_t>(k));
  std::vector<double> share(breaks.size());
  for (int tuple = 0; tuple < std::pow(q.size(), k); ++tuple) {
    double mass = 1;
    for (int i = 0, rest = tuple; i < k; ++i, rest /= static_cast<int>(q.size())) {
      breaks[i] = rest % static_cast<int>(q.size());
      if (i > 0) mass *= q[breaks[i]];
    }
    weight.choose(breaks, share);
    w[breaks[0]] += mass * share[0];
  }
  return w;
}

}  // namespace

TEST_CASE("defaults exist for every rule and K, and are the papers'", "[rules]") {
  for (const RuleInfo& rule : rule_table()) {
    for (int k = 0; k <= 70; k += 1 + k / 8) {
      CHECK(make_algorithm(rule.name, {}, k).parameters.size() == rule.parameters.size());
    }
  }
  CHECK(make_algorithm("fms", {}, 3).parameters.at("eta") == 0.36);
  CHECK(make_algorithm("fms", {}, 4).parameters.at("eta") == 0.293);
  CHECK(make_algorithm("probsat", {}, 5).parameters.at("cb") == 3.7);
  CHECK(make_algorithm("chainsat", {}, 6).parameters.at("p2") == 5e-4);
}

TEST_CASE("wrong names and values are refused", "[rules]") {
  CHECK_THROWS_AS(make_algorithm("gsat", {}, 3), UsageError);
  CHECK_THROWS_AS(make_algorithm("fms", {{"noise", 0.5}}, 3), UsageError);
  CHECK_THROWS_WITH(make_algorithm("fms", {{"eta", 1.5}}, 3), has_text("eta must be in [0, 1]"));
  CHECK_THROWS_AS(make_algorithm("fms", {{"eta", std::nan("")}}, 3), InputError);
  CHECK_THROWS_WITH(make_algorithm("frrt", {{"deviation", 1.5}}, 3), has_text("whole number"));
  CHECK_THROWS_WITH(make_algorithm("probsat", {{"cb", 0}}, 4), has_text("positive"));
  CHECK_THROWS_WITH(make_accepting_algorithm("mine", [](Effect) { return 2.0; }),
                    has_text("no probability"));
  CHECK_THROWS_WITH(make_choosing_algorithm("mine", [](int) { return -1.0; }),
                    has_text("not positive"));
}

TEST_CASE("flip probabilities follow the rules' definitions", "[rules]") {
  const std::vector<Effect> members{{1, 0}, {1, 3}, {2, 3}};
  const auto rule = [&](std::string_view name, const Parameters& parameters) {
    return probabilities(make_algorithm(name, parameters, 3), members);
  };
  check_near(rule("rwsat", {}), {1. / 3, 1. / 3, 1. / 3});
  check_near(rule("fms", {{"eta", 0.5}}), {1. / 3, 1. / 12, 1. / 6});
  check_near(rule("fms", {{"eta", 0}}), {1. / 3, 0, 0});
  check_near(rule("asat", {{"noise", 0.3}}), {1. / 3, 0.1, 0.1});
  check_near(rule("walksat", {{"noise", 0.6}}), {1, 0, 0});
  check_near(rule("walksat", {{"noise", 0.6}, {"no-freebie", 1}}), {0.6, 0.2, 0.2});
  check_near(rule("probsat", {{"cb", 1}}), {13. / 19, 3. / 19, 3. / 19});
  check_near(probabilities(make_algorithm("probsat", {{"cb", 3}}, 4), {{1, 90001}, {1, 90000}}),
             {0.25, 0.75});
}

TEST_CASE("a choosing rule's mean choice is the mean of its choices", "[rules]") {
  for (const std::vector<double>& q :
       {std::vector{0.2, 0.4, 0.25, 0.1, 0.05}, std::vector{0.0, 0.5, 0.0, 0.5, 0.0}}) {
    for (int k = 1; k <= 5; ++k) {
      for (const Algorithm& algorithm :
           {make_algorithm("walksat", {}, k), make_algorithm("walksat", {{"no-freebie", 1}}, k),
            make_algorithm("probsat", {}, k), make_algorithm("probsat", {{"cb", 900}}, k),
            make_choosing_algorithm("rising", [](int breaks) { return 1.0 + breaks; })}) {
        CAPTURE(k, algorithm.name);
        std::vector<double> w(q.size());
        algorithm.weight->mean_choice(k, q, w);
        check_near(w, enumerate_choice(*algorithm.weight, k, q));
      }
    }
  }
}
