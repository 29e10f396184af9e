// Rules that propose a uniform member of the clause and accept it with some probability.
#include <utility>

#include <fmt/core.h>

#include "solvers/rules/rule.hpp"
#include "solvers/search/dynamics.hpp"
#include "solvers/support/error.hpp"

namespace satdyn::solvers {
namespace {

class AcceptingMove {
 public:
  static constexpr Reads kReads = Reads::kProposedMember;

  explicit AcceptingMove(std::function<double(Effect)> accept) : accept_(std::move(accept)) {
    for (int make = 1; make < kMakes; ++make) {
      for (int breaks = 0; breaks < kBreaks; ++breaks) {
        table_[make][breaks] = Chance(accept_({make, breaks}));
      }
    }
  }

  void step(auto& state, RuleMemory& /*memory*/) const {
    if (!state.pick()) return;
    const Probe probe = state.probe(state.proposed());
    const Chance chance = probe.make < kMakes && probe.breaks < kBreaks
                              ? table_[probe.make][probe.breaks]
                              : Chance(accept_({probe.make, probe.breaks}));
    if (state.dice().happens(chance)) state.flip(probe);
  }

 private:
  static constexpr int kMakes = 16;
  static constexpr int kBreaks = 32;

  std::function<double(Effect)> accept_;
  Chance table_[kMakes][kBreaks];
};

}  // namespace

Algorithm accepting(std::function<double(Effect)> accept) {
  return {.weight = Weight{.accept = accept},
          .dynamics = make_dynamics(AcceptingMove(std::move(accept)))};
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
