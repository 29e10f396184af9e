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
  std::uint32_t spare;   // random bits for another slot, should the size change
};

/// Tickets are issued in batches, two batches before their turn. A kernel prefetches a batch at a
/// time too: a prefetch that misses the address translation cache holds up the processor, and only
/// such misses that come close together overlap.
class Dice {
 public:
  static constexpr std::uint32_t kBatch = 16;
  using Batch = std::array<Ticket, kBatch>;

  /// Replaces all future randomness. `size` is that of the list to pick from.
  void seed(std::uint64_t seed, std::uint32_t size) {
    random_ = Random(seed);
    turn_ = 0;
    batches_ = {};
    issue(0, size);
    issue(1, size);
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

  /// Called before each pick. True if that pick begins a batch.
  bool renew(std::uint32_t size) {
    if (turn_ % kBatch != 0) return false;
    issue(2, size);
    return true;
  }

  /// The present batch, or one of the two after it.
  const Batch& ahead(std::uint32_t batches) const { return batches_[place(batches)]; }

  /// A slot that is exactly uniform below `size`. It is the one foretold by `ahead`, unless that is
  /// gone or a fresh uniform slot turns out to be a new one: then it is the fresh one. A slot has
  ///   1/bound + (1 − size/bound)/size = 1/size    if the list has shrunk,
  ///   (bound/size)/bound = 1/size                 if it has grown and the slot is old.
  Ticket pick(std::uint32_t size) {
    Ticket ticket = ahead(0)[turn_ % kBatch];
    ++turn_;
    const std::uint32_t fresh = below(ticket.spare, size);
    const bool foretold = (ticket.slot < size) & (fresh < ticket.bound);
    ticket.slot = foretold ? ticket.slot : fresh;
    return ticket;
  }

 private:
  static constexpr std::size_t kBatches = 4;  // three would do, but not divide as quickly

  std::size_t place(std::uint32_t batches) const { return (turn_ / kBatch + batches) % kBatches; }

  [[gnu::noinline]] void issue(std::uint32_t batches, std::uint32_t size) {
    Batch& batch = batches_[place(batches)];
    Random random = random_;  // a copy stays in registers
    for (Ticket& ticket : batch) {
      const std::uint64_t bits = random.next();
      ticket = {random.below(size), size, static_cast<std::uint32_t>(bits),
                static_cast<std::uint32_t>(bits >> 32U)};
    }
    random_ = random;
  }
  [[gnu::noinline]] std::uint32_t redraw(std::uint32_t bound) { return random_.below(bound); }

  Random random_{0};
  std::uint64_t turn_ = 0;
  std::array<Batch, kBatches> batches_{};
};

}  // namespace satdyn::solvers
