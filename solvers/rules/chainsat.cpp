// ChainSAT (Alava et al. 2008): never raise E, lower it rarely, and when a variable cannot flip,
// move on to a neighbour whose flip could free it.
#include "solvers/rules/rule.hpp"
#include "solvers/search/dynamics.hpp"

namespace satdyn::solvers {
namespace {

struct ChainMove {
  static constexpr Reads kReads = Reads::kProposedMember;

  Chance descend;
  Chance end_chain;

  static constexpr std::size_t kChained = 0;  // the chained literal's code + 1, or 0 for none
  static constexpr std::size_t kPicks = 1;    // the steps that picked a fresh clause

  void step(auto& state, RuleMemory& memory) const {
    const std::uint64_t code = std::exchange(memory[kChained], 0) - 1;
    Literal literal = Literal::from_code(static_cast<std::uint32_t>(code));
    if (code / 2 >= state.values().variables()) {
      ++memory[kPicks];
      if (!state.pick()) return;
      literal = state.proposed();
    }
    const Probe probe = state.probe(literal);
    if (probe.breaks > probe.make) {
      if (state.dice().happens(end_chain)) return;
      if (const auto next = state.neighbour(probe)) memory[kChained] = next->code() + 1;
    } else if (probe.breaks == probe.make || state.dice().happens(descend)) {
      state.flip(probe);
    }
  }

  static RuleStatistics statistics(const Progress& progress) {
    const auto picks = static_cast<double>(progress.memory[kPicks]);
    const auto steps = static_cast<double>(progress.steps);
    return {{"mean_chain_length", picks > 0 ? steps / picks - 1 : 0}};
  }
};

Algorithm build(const Parameters& parameters, int /*k*/) {
  return {.dynamics =
              make_dynamics(ChainMove{Chance(parameters.at("p1")), Chance(parameters.at("p2"))})};
}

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
