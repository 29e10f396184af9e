// The randomness of a search, with the choice of clause drawn early enough to prefetch it.
#pragma once

#include <array>
#include <cstdint>

#include "solvers/support/random.hpp"

namespace satdyn::solvers {

/// A probability, rounded down to a multiple of 2^−63. 0 and 1 are exact.
class Chance {
 public:
  Chance() = default;
  explicit Chance(double probability) : scaled_(static_cast<std::uint64_t>(probability * 0x1p63)) {}
  bool admits(std::uint64_t random_word) const { return (random_word >> 1U) < scaled_; }

 private:
  std::uint64_t scaled_ = 0;
};

/// A pick from a list, made before its turn.
struct Ticket {
  std::uint32_t slot;    // uniform below `bound`
  std::uint32_t bound;   // the list's size at the time
  std::uint32_t member;  // random bits that will choose a member of the clause
};

class Dice {
 public:
  static constexpr std::uint32_t kLookAhead = 16;

  /// Replaces all future randomness. `size` is that of the list to pick from.
  void seed(std::uint64_t seed, std::uint32_t size) {
    random_ = Random(seed);
    turn_ = 0;
    for (Ticket& ticket : tickets_) ticket = issue(size);
  }

  bool happens(Chance chance) { return chance.admits(random_.next()); }
  double uniform() { return random_.uniform(); }
  std::uint32_t below(std::uint32_t bound) { return random_.below(bound); }

  /// Exactly uniform on [0, bound), and all but always equal to `likely_below(bits, bound)`.
  std::uint32_t below(std::uint32_t bits, std::uint32_t bound) {
    const std::uint32_t fraction = bits * bound;
    if (fraction < bound && fraction < (0U - bound) % bound) [[unlikely]] {
      return redraw(bound);
    }
    return likely_below(bits, bound);
  }
  static std::uint32_t likely_below(std::uint32_t bits, std::uint32_t bound) {
    return static_cast<std::uint32_t>((std::uint64_t{bits} * bound) >> 32U);
  }

  /// The ticket that `pick` will use after `picks` others, for picks < kLookAhead.
  const Ticket& ahead(std::uint32_t picks) const { return tickets_[(turn_ + picks) % kLookAhead]; }

  /// A slot that is exactly uniform below `size`, and that is the one foretold by `ahead` unless
  /// the size has changed, and then with probability 1 − |change|/size or more. A fresh uniform
  /// slot stands in if the foretold one is gone (each slot then has 1/bound + (1 −
  /// size/bound)/size) or if the fresh one is new (each old slot keeps (bound/size)/bound). Both
  /// come to 1/size.
  Ticket pick(std::uint32_t size) {
    Ticket& next = tickets_[turn_++ % kLookAhead];
    Ticket ticket = next;
    next = issue(size);
    const std::uint32_t fresh = below(static_cast<std::uint32_t>(random_.next() >> 32U), size);
    const bool foretold = (ticket.slot < size) & (fresh < ticket.bound);
    ticket.slot = foretold ? ticket.slot : fresh;
    return ticket;
  }

 private:
  Ticket issue(std::uint32_t size) {
    const std::uint64_t bits = random_.next();
    return {below(static_cast<std::uint32_t>(bits >> 32U), size), size,
            static_cast<std::uint32_t>(bits)};
  }
  [[gnu::noinline]] std::uint32_t redraw(std::uint32_t bound) { return random_.below(bound); }

  Random random_{0};
  std::uint64_t turn_ = 0;
  std::array<Ticket, kLookAhead> tickets_{};
};

}  // namespace satdyn::solvers
