// RandomWalkSAT (Papadimitriou 1991): flip a uniform member of the clause.
#include "solvers/rules/rule.hpp"

namespace satdyn::solvers {

RuleInfo rwsat() {
  return {"rwsat", "RandomWalkSAT", {}, [](const Parameters&, int) -> Algorithm {
            return {.weight = Weight{.accept = [](Effect) { return 1.0; }, .is_random_walk = true}};
          }};
}

}  // namespace satdyn::solvers
