// Rules that propose a uniform member of the clause and accept it with some probability.
#include <utility>

#include <fmt/core.h>

#include "solvers/rules/rule.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::solvers {

Algorithm accepting(std::function<double(Effect)> accept) {
  return {.weight = Weight{.accept = std::move(accept)}};
}

Algorithm make_accepting_algorithm(std::string name, std::function<double(Effect)> accept) {
  Algorithm algorithm = accepting([name, accept = std::move(accept)](Effect effect) {
    const double probability = accept(effect);
    if (probability >= 0 && probability <= 1) return probability;
    throw InputError(fmt::format("{} accepts make {}, break {} with {}, which is no probability",
                                 name, effect.make, effect.breaks, probability));
  });
  algorithm.name = std::move(name);
  return algorithm;
}

}  // namespace satdyn::solvers
