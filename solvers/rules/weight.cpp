#include "solvers/rules/weight.hpp"

#include <vector>

namespace satdyn::solvers {

void flip_probabilities(const Weight& weight, std::span<const Effect> members,
                        std::span<double> probability) {
  if (members.empty()) return;
  if (weight.is_accepting()) {
    for (std::size_t i = 0; i < members.size(); ++i) {
      probability[i] = weight.accept(members[i]) / static_cast<double>(members.size());
    }
    return;
  }
  std::vector<int> breaks(members.size());
  for (std::size_t i = 0; i < members.size(); ++i) breaks[i] = members[i].breaks;
  weight.choose(breaks, probability.first(members.size()));
}

}  // namespace satdyn::solvers
