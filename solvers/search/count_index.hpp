#pragma once

#include <cstdint>
#include <span>

#include "solvers/formula/formula.hpp"
#include "solvers/search/buffer.hpp"

namespace satdyn::solvers {

/// The layout of any formula: its clauses, and for each variable the numbers of those that hold it.
/// They come in three adjacent lists: OR clauses where it is positive, XOR clauses, and OR clauses
/// where it is negative. So those that a flip may break are adjacent, as are those it may satisfy.
class CountIndex {
 public:
  explicit CountIndex(const Formula& formula);

  std::uint32_t variables() const { return variables_; }
  std::uint32_t clauses() const { return static_cast<std::uint32_t>(kinds_.size()); }
  std::size_t literals() const { return literals_.size(); }
  bool has_xor() const { return has_xor_; }
  std::size_t longest_clause() const { return longest_; }

  ClauseKind kind(std::uint32_t clause) const { return kinds_[clause]; }
  std::span<const Literal> members(std::uint32_t clause) const {
    if (starts_.size() == 0) return {literals_.data() + clause * longest_, longest_};
    return {literals_.data() + starts_[clause], literals_.data() + starts_[clause + 1]};
  }

  using List = std::span<const std::uint32_t>;
  List or_clauses(Literal literal) const { return lists(literal.variable(), 2 * sign(literal), 1); }
  List xor_clauses(Variable variable) const { return lists(variable, 1, 1); }
  List or_and_xor_clauses(Literal literal) const {
    return lists(literal.variable(), sign(literal), 2);
  }
  List all_clauses(Variable variable) const { return lists(variable, 0, 3); }

  void prefetch_start(std::uint32_t clause) const {
    if (starts_.size() > 0) prefetch(&starts_[clause]);
  }
  void prefetch_members(std::uint32_t clause) const {
    const std::span<const Literal> all = members(clause);
    if (all.empty()) return;
    prefetch(&all.front());
    prefetch(&all.back());
  }
  void prefetch_bounds(Variable variable) const {
    prefetch(&bounds_[3 * variable]);
    prefetch(&bounds_[3 * variable + 3]);
  }

 private:
  static std::uint32_t sign(Literal literal) { return literal.code() % 2; }
  List lists(Variable variable, std::uint32_t first, std::uint32_t count) const {
    const std::uint32_t* bounds = &bounds_[3 * variable + first];
    return {lists_.data() + bounds[0], lists_.data() + bounds[count]};
  }

  std::uint32_t variables_;
  std::size_t longest_;
  bool has_xor_;
  Buffer<ClauseKind> kinds_;
  Buffer<std::uint32_t> starts_;  // by clause, into literals_; empty if all have one length
  Buffer<Literal> literals_;
  Buffer<std::uint32_t> bounds_;  // by list, into lists_
  Buffer<std::uint32_t> lists_;
};

}  // namespace satdyn::solvers
