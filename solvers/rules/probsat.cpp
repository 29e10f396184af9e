// probSAT (Balint and Schöning 2012): choose a member by a falling function of its break count.
#include <cmath>

#include "solvers/rules/rule.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::solvers {
namespace {

Algorithm build(const Parameters& parameters, int k) {
  const double cb = parameters.at("cb");
  if (k <= 3) return choosing([cb](int breaks) { return -cb * std::log(0.9 + breaks); });
  if (cb == 0) throw InputError("cb must be positive for K > 3, where the weight is cb^-b");
  return choosing([log_cb = std::log(cb)](int breaks) { return -log_cb * breaks; });
}

double usual_cb(int k) { return by_length(k, 3, {2.06, 2.85, 3.7, 5.1, 5.4}); }

}  // namespace

RuleInfo probsat() {
  return {"probsat",
          "probSAT",
          {{"cb", "a member that breaks b weighs (0.9 + b)^-cb for K <= 3, and cb^-b above",
            ParameterInfo::Kind::kReal, 0, 1000, usual_cb}},
          build};
}

}  // namespace satdyn::solvers
