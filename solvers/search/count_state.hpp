// The general kernel, for clauses of any length and kind. Its steps are here; the rest is in
// count_state.cpp.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "solvers/search/bytes.hpp"
#include "solvers/search/count_index.hpp"
#include "solvers/search/dice.hpp"
#include "solvers/search/probe.hpp"
#include "solvers/search/values.hpp"

namespace satdyn::solvers {

/// The state of a search on a CountIndex; dynamics.hpp describes what rules may call.
///
/// Each clause has one cell. That of a satisfied clause counts its true literals, or is 1 for XOR,
/// so a flip can break only clauses whose cell is 1. That of an unsatisfied clause holds its place
/// in the list of those.
class CountState {
 public:
  explicit CountState(const CountIndex& index);

  void start(const Values& values);
  void reseed(std::uint64_t seed) { dice_.seed(seed, size_); }
  void save(std::string& bytes) const;
  void restore(ByteReader& bytes);

  std::uint64_t energy() const { return size_; }
  const Values& values() const { return values_; }
  Dice& dice() { return dice_; }

  template <Reads kReads>
  bool pick() {
    const Ticket ticket = dice_.pick(size_);
    if (looks_ahead_) look_ahead(kReads);
    picked_ = index_->members(list_[ticket.slot]);
    member_bits_ = ticket.member;
    return !picked_.empty();
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(picked_.size()); }
  Literal member(std::uint32_t i) const { return picked_[i]; }
  Literal proposed() { return member(dice_.below(member_bits_, size())); }

  Probe probe(Literal literal) const {
    int make = 0;
    for (const std::uint32_t clause :
         index_->or_and_xor_clauses(values_.false_literal(literal.variable()))) {
      make += cells_[clause] >= kUnsatisfied ? 1 : 0;
    }
    return {probe_breaks(literal), make};
  }

  std::span<const BreakProbe> probe_members() {
    if (probes_.size() < size()) probes_.resize(size());
    for (std::uint32_t i = 0; i < size(); ++i) probes_[i] = probe_breaks(member(i));
    return {probes_.data(), size()};
  }

  void flip(const BreakProbe& probe) { flip(probe.literal); }
  void flip(Literal literal);

  std::optional<Literal> neighbour(const BreakProbe& probe);

 private:
  static constexpr std::uint32_t kUnsatisfied = 1U << 31U;

  CountIndex::List breakable(Literal literal) const {
    return index_->or_and_xor_clauses(~values_.false_literal(literal.variable()));
  }

  BreakProbe probe_breaks(Literal literal) const {
    int breaks = 0;
    for (const std::uint32_t clause : breakable(literal)) breaks += cells_[clause] == 1 ? 1 : 0;
    return {literal, breaks, 0};
  }

  void look_ahead(Reads reads) const;

  const CountIndex* index_;
  bool looks_ahead_;
  bool started_ = false;
  Values values_;
  Buffer<std::uint32_t> cells_;
  Buffer<std::uint32_t> list_;  // the unsatisfied clauses
  std::uint32_t size_ = 0;
  std::span<const Literal> picked_;
  std::uint32_t member_bits_ = 0;
  std::vector<BreakProbe> probes_;
  Dice dice_;
};

}  // namespace satdyn::solvers
