// Focused Metropolis Search (Seitz, Alava and Orponen 2005): accept with min(1, η^ΔE).
#include <cmath>

#include "solvers/rules/rule.hpp"

namespace satdyn::solvers {
namespace {

Algorithm build(const Parameters& parameters, int /*k*/) {
  const double eta = parameters.at("eta");
  Algorithm algorithm = accepting([eta](Effect effect) {
    return effect.breaks <= effect.make ? 1.0 : std::pow(eta, effect.breaks - effect.make);
  });
  algorithm.weight->is_random_walk = eta == 1;
  return algorithm;
}

}  // namespace

RuleInfo fms() {
  return {"fms",
          "Focused Metropolis Search",
          {{"eta", "a flip that raises E by d is accepted with probability eta^d",
            ParameterInfo::Kind::kReal, 0, 1, [](int k) { return k <= 3 ? 0.36 : 0.293; }}},
          build};
}

}  // namespace satdyn::solvers
