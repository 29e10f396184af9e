// The one search loop, compiled for each rule's move on each kernel.
//
// A move is a type with
//
//     static constexpr Reads kReads = ...;
//     void step(auto& state, RuleMemory& memory) const;
//
// and, if it has a use for them, `start` and `statistics` as in Dynamics. Its step may call:
//
//     state.pick()              picks a uniform unsatisfied clause; false if that is empty
//     state.proposed()          a uniform member of it; or else, once for each pick,
//     state.choose_member(n)    a uniform number below n
//     state.probe(literal)      the make and break counts of a member or a neighbour
//     state.probe_members()     the break counts of all members
//     state.neighbour(probe)    a uniform other member, if any, of a uniform clause that the probed
//                               flip would break, of which there must be one
//     state.flip(x)             flips a member or the latest neighbour, given as literal or probe
//     state.energy(), values(), dice()
#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <utility>
#include <variant>

#include "solvers/search/count_state.hpp"
#include "solvers/search/inline_state.hpp"
#include "solvers/search/search.hpp"

namespace satdyn::solvers {

using State = std::variant<CountState<NarrowCell>, CountState<MediumCell>, CountState<WideCell>,
                           InlineState<2>, InlineState<3>>;

/// What a rule remembers between steps. It starts as zeros, and is saved with the state.
using RuleMemory = std::array<std::uint64_t, 4>;

using RuleStatistics = std::map<std::string, double>;

struct Progress {
  std::uint64_t steps = 0;
  RuleMemory memory{};
};

class Dynamics {
 public:
  virtual ~Dynamics() = default;
  virtual Reads reads() const = 0;
  virtual void start(RuleMemory& memory, std::uint64_t energy) const = 0;
  virtual void advance(State& state, Progress& progress, std::uint64_t last_step,
                       EnergyWindow window) const = 0;
  virtual RuleStatistics statistics(const Progress& progress) const = 0;
};

template <class Move>
class DynamicsOf final : public Dynamics {
 public:
  explicit DynamicsOf(Move move) : move_(std::move(move)) {}

  Reads reads() const override { return Move::kReads; }

  void start(RuleMemory& memory, std::uint64_t energy) const override {
    if constexpr (requires { &Move::start; }) move_.start(memory, energy);
  }

  void advance(State& state, Progress& progress, std::uint64_t last_step,
               EnergyWindow window) const override {
    std::visit([&](auto& kernel) { run(kernel, progress, last_step, window); }, state);
  }

  RuleStatistics statistics(const Progress& progress) const override {
    if constexpr (requires { &Move::statistics; }) return move_.statistics(progress);
    return {};
  }

 private:
  template <class Kernel>
  [[gnu::flatten, gnu::noinline]] void run(Kernel& state, Progress& progress,
                                           std::uint64_t last_step, EnergyWindow window) const {
    while (progress.steps < last_step && state.energy() > window.low &&
           state.energy() < window.high) {
      move_.step(state, progress.memory);
      ++progress.steps;
    }
  }

  Move move_;
};

template <class Move>
std::shared_ptr<const Dynamics> make_dynamics(Move move) {
  return std::make_shared<DynamicsOf<Move>>(std::move(move));
}

}  // namespace satdyn::solvers
