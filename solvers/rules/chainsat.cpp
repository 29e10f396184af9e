// ChainSAT (Alava et al. 2008): never raise E, lower it rarely, and when a variable cannot flip,
// move on to a neighbour whose flip could free it.
#include "solvers/rules/rule.hpp"

namespace satdyn::solvers {
namespace {

Algorithm build(const Parameters& /*parameters*/, int /*k*/) { return {}; }

double usual_p(int k) { return by_length(k, 4, {1e-4, 2e-4, 5e-4}); }

}  // namespace

RuleInfo chainsat() {
  return {"chainsat",
          "ChainSAT",
          {{"p1", "probability of accepting a flip that lowers E", ParameterInfo::Kind::kReal, 0, 1,
            usual_p},
           {"p2", "probability of ending the chain at a flip that would raise E",
            ParameterInfo::Kind::kReal, 0, 1, usual_p}},
          build};
}

}  // namespace satdyn::solvers
