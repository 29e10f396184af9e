// Focused record-to-record travel (Seitz, Alava and Orponen 2005): accept a flip that keeps E
// within a fixed deviation of the lowest E so far.
#include "solvers/rules/rule.hpp"
#include "solvers/search/dynamics.hpp"

namespace satdyn::solvers {
namespace {

struct RecordMove {
  static constexpr Reads kReads = Reads::kProposedMember;

  std::uint64_t deviation;

  static std::uint64_t& record(RuleMemory& memory) { return memory[0]; }

  static void start(RuleMemory& memory, std::uint64_t energy) { record(memory) = energy; }

  void step(auto& state, RuleMemory& memory) const {
    if (!state.pick()) return;
    const Probe probe = state.probe(state.proposed());
    const std::uint64_t energy =
        state.energy() + static_cast<std::uint64_t>(probe.breaks - probe.make);
    if (energy > record(memory) + deviation) return;
    state.flip(probe);
    record(memory) = std::min(record(memory), energy);
  }
};

Algorithm build(const Parameters& parameters, int /*k*/) {
  const auto deviation = static_cast<std::uint64_t>(parameters.at("deviation"));
  return {.dynamics = make_dynamics(RecordMove{deviation})};
}

}  // namespace

RuleInfo frrt() {
  return {"frrt",
          "Focused Record-to-Record Travel",
          {{"deviation", "how far E may rise above its lowest value so far",
            ParameterInfo::Kind::kInteger, 0, 1e9, [](int) { return 9.0; }}},
          build};
}

}  // namespace satdyn::solvers
