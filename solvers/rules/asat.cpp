// ASAT (Ardelius and Aurell 2006): accept if ΔE ≤ 0, and otherwise with a fixed probability.
#include "solvers/rules/rule.hpp"

namespace satdyn::solvers {
namespace {

Algorithm build(const Parameters& parameters, int /*k*/) {
  const double noise = parameters.at("noise");
  Algorithm algorithm =
      accepting([noise](Effect effect) { return effect.breaks <= effect.make ? 1.0 : noise; });
  algorithm.weight->is_random_walk = noise == 1;
  return algorithm;
}

}  // namespace

RuleInfo asat() {
  return {"asat",
          "ASAT",
          {{"noise", "probability of accepting a flip that raises E", ParameterInfo::Kind::kReal, 0,
            1, [](int) { return 0.21; }}},
          build};
}

}  // namespace satdyn::solvers
