// The kernel for K-SAT with short clauses. Its steps are here; the rest is in inline_state.cpp.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <optional>
#include <string>

#include "solvers/search/bytes.hpp"
#include "solvers/search/dice.hpp"
#include "solvers/search/inline_index.hpp"
#include "solvers/search/probe.hpp"
#include "solvers/search/scan.hpp"
#include "solvers/search/values.hpp"

namespace satdyn::solvers {

/// The state of a search on an InlineIndex; dynamics.hpp describes what rules may call.
///
/// Unsatisfied clauses sit in a list, each with the time at which it broke. A flip takes out only
/// the picked clause. Others that it satisfies stay behind, stale, and are known by a member that
/// has flipped since; a pick that meets one drops it and draws again. So each unsatisfied clause
/// has exactly one live entry, and nothing has to find a clause's place in the list.
template <std::size_t K>
class InlineState {
 public:
  InlineState(const InlineIndex& index, const KernelPath& path);

  void start(const Values& values);
  void reseed(std::uint64_t seed) { dice_.seed(seed, size_); }
  void save(std::string& bytes) const;
  void restore(ByteReader& bytes);

  std::uint64_t energy() const { return energy_; }
  const Values& values() const { return values_; }
  Dice& dice() { return dice_; }

  template <Reads kReads>
  bool pick() {
    for (;;) {
      if (size_ == 0) throw_damaged_state();
      const Ticket ticket = dice_.pick(size_);
      if (prefetch_lines_ > 0) look_ahead<kReads>();
      if (is_live(list_[ticket.slot])) [[likely]] {
        picked_ = ticket.slot;
        member_bits_ = ticket.member;
        return true;
      }
      list_[ticket.slot] = list_[--size_];
    }
  }

  static constexpr std::uint32_t size() { return K; }
  Literal member(std::uint32_t i) const { return Literal::from_code(list_[picked_].codes[i]); }
  Literal proposed() { return member(dice_.below(member_bits_, K)); }

  Probe probe(Literal literal) const {
    const std::uint32_t code = literal.code();
    const Hits hits =
        scans_.both(lists_, values_.words().data(), bounds_ + (code & ~1U), ~code & 1U);
    return {{literal, hits.count, hits.mask}, hits.opposite_count};
  }

  std::span<const BreakProbe, K> probe_members() {
    for (std::uint32_t i = 0; i < K; ++i) {
      const Hits hits = scan(~member(i));
      probes_[i] = {member(i), hits.count, hits.mask};
    }
    return probes_;
  }

  void flip(Literal literal) { flip(probe(literal)); }
  void flip(const BreakProbe& probe) { flip(Probe{probe, scan(probe.literal).count}); }
  void flip(const Probe& probe) {
    const auto breaks = static_cast<std::uint32_t>(probe.breaks);
    if (picked_ != kNone) list_[picked_] = list_[--size_];
    picked_ = kNone;
    if (size_ + breaks + kEagerEntries > list_.size() || size_ > 2 * energy_ + kStaleAllowance ||
        clock_ == kNone) [[unlikely]] {
      tidy(breaks);
    }
    flipped_at_[probe.literal.variable()] = ++clock_;
    append(~probe.literal, probe.broken, breaks);
    values_.flip(probe.literal.variable());
    energy_ += static_cast<std::uint64_t>(probe.breaks - probe.make);
  }

  std::optional<Literal> neighbour(const BreakProbe& probe) {
    picked_ = kNone;
    const std::uint32_t choice = dice_.below(static_cast<std::uint32_t>(probe.breaks) * kWidth);
    std::uint32_t base = bounds_[(~probe.literal).code()];
    std::uint64_t mask = probe.broken;
    for (std::uint32_t skip = choice / kWidth;; --skip, mask &= mask - 1) {
      while (mask == 0) mask = scan_on(~probe.literal, base += kMaskBits);
      if (skip == 0) break;
    }
    return Literal::from_code(occurrence(base, mask)[choice % kWidth]);
  }

 private:
  static constexpr std::uint32_t kWidth = K - 1;
  static constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t kEagerEntries = 3;
  static constexpr std::uint32_t kStaleAllowance = 64;

  using Codes = std::array<std::uint32_t, K>;
  struct Entry {
    Codes codes;
    std::uint32_t broken_at;
  };

  bool is_live(const Entry& entry) const {
    std::uint32_t latest = 0;
    for (const std::uint32_t code : entry.codes) latest = std::max(latest, flipped_at_[code / 2]);
    return latest <= entry.broken_at;
  }

  Hits scan(Literal literal) const {
    const std::uint32_t* bounds = bounds_ + literal.code();
    return scans_.run(lists_, values_.words().data(), bounds[0], bounds[1]);
  }
  /// The mask of hits in the literal's list from occurrence `base` on.
  std::uint64_t scan_on(Literal literal, std::uint32_t base) const;

  /// The occurrence of the mask's lowest bit, or that at `base` if there is none.
  const std::uint32_t* occurrence(std::uint32_t base, std::uint64_t mask) const {
    const auto lowest = static_cast<std::size_t>(__builtin_ctzll(mask | (mask == 0 ? 1U : 0U)));
    return lists_ + (base + lowest) * kWidth;
  }

  /// Lists the `count` clauses that hold `literal` and no other true one. The first few entries are
  /// written whether or not they exist, which spares a branch that cannot be predicted.
  void append(Literal literal, std::uint64_t mask, std::uint32_t count) {
    std::uint32_t base = bounds_[literal.code()];
    Entry* entry = &list_[size_];
    size_ += count;
    const auto write = [&, clock = clock_] {
      std::memcpy(entry->codes.data(), occurrence(base, mask), kWidth * sizeof(std::uint32_t));
      entry->codes.back() = literal.code();
      entry++->broken_at = clock;
      mask &= mask - 1;
    };
    if (bounds_[literal.code() + 1] - base <= kMaskBits) [[likely]] {
      for (std::uint32_t i = 0; i < kEagerEntries; ++i) write();
    }
    while (entry < &list_[size_]) {
      while (mask == 0) mask = scan_on(literal, base += kMaskBits);
      write();
    }
  }

  /// Fetches, for picks to come, first the entry, then its members' bounds and times, and then
  /// their lists. Each stage reads what the one before has brought.
  template <Reads kReads>
  void look_ahead() const {
    prefetch(&list_[dice_.ahead(Dice::kLookAhead - 1).slot]);
    const Ticket& far = dice_.ahead(12);
    const Codes& later = list_[std::min(far.slot, size_ - 1)].codes;
    for (const std::uint32_t code : later) prefetch(&flipped_at_[code / 2]);
    const Ticket& near = dice_.ahead(6);
    const Codes& sooner = list_[std::min(near.slot, size_ - 1)].codes;
    if constexpr (kReads == Reads::kAllMembers) {
      for (const std::uint32_t code : later) prefetch(bounds_ + (code | 1U));
      for (const std::uint32_t code : sooner) prefetch_lists(code);
    } else {
      prefetch(bounds_ + (later[Dice::likely_below(far.member, K)] | 1U));
      prefetch_lists(sooner[Dice::likely_below(near.member, K)]);
    }
  }

  void prefetch_lists(std::uint32_t code) const {
    const std::uint32_t* first = lists_ + std::size_t{bounds_[code & ~1U]} * kWidth;
    for (std::uint32_t line = 0; line < prefetch_lines_; ++line) {
      prefetch(first + line * (kCacheLine / sizeof(std::uint32_t)));
    }
  }

  /// Makes room for `extra` more entries, drops stale ones if they abound, and winds the clock back
  /// if it has run out.
  void tidy(std::uint32_t extra);
  void reserve(std::size_t entries);

  const std::uint32_t* bounds_;
  const std::uint32_t* lists_;
  Scans scans_;
  std::uint32_t prefetch_lines_;
  Values values_;
  Buffer<std::uint32_t> flipped_at_;  // by variable
  Buffer<Entry> list_;
  std::uint32_t size_ = 0;
  std::uint32_t clock_;  // counts flips
  std::uint32_t picked_ = kNone;
  std::uint32_t member_bits_ = 0;
  std::uint64_t energy_ = 0;
  std::array<BreakProbe, K> probes_{};
  Dice dice_;
};

}  // namespace satdyn::solvers
