#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "solvers/formula/literal.hpp"

namespace satdyn::solvers {

inline constexpr std::uint64_t kMaxVariables = 500'000'000;
inline constexpr std::uint64_t kMaxClauses = 1'000'000'000;
inline constexpr std::uint64_t kMaxLiterals = 2'000'000'000;

/// One value for each variable, 0 or 1.
using Assignment = std::vector<std::uint8_t>;

inline bool is_true(Literal literal, const Assignment& assignment) {
  return (assignment[literal.variable()] != 0) != literal.negated();
}

/// An XOR clause holds when an odd number of its literals are true.
enum class ClauseKind : std::uint8_t { kOr, kXor };

/// A conjunction of clauses. No stored clause holds a variable twice. An empty clause, of either
/// kind, is never satisfied. Each copy of a repeated clause counts.
class Formula {
 public:
  Formula() = default;
  explicit Formula(std::uint32_t variables) : variables_(variables) {}
  /// Clauses of one kind and length k ≥ 1, end to end, each with distinct variables.
  Formula(std::uint32_t variables, int k, ClauseKind kind, std::vector<Literal> literals);

  /// Adds any clause. A repeated literal counts once in an OR and cancels in an XOR; a clause that
  /// always holds is counted in `tautologies` and not stored.
  void add_clause(std::span<const Literal> literals, ClauseKind kind = ClauseKind::kOr);
  /// Raises the number of variables to `variables`.
  void grow_to(std::uint32_t variables) { variables_ = variables; }
  void reserve_literals(std::size_t count);

  std::uint32_t variables() const { return variables_; }
  /// The number of stored clauses: the range of `clause` and `kind`.
  std::size_t size() const { return size_; }
  std::size_t tautologies() const { return tautologies_; }
  /// M, tautologies included.
  std::size_t clauses() const { return size_ + tautologies_; }
  double alpha() const { return static_cast<double>(clauses()) / variables_; }

  std::span<const Literal> clause(std::size_t index) const {
    if (ends_.empty()) return {literals_.data() + index * length_, length_};
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {literals_.data() + begin, ends_[index] - begin};
  }
  ClauseKind kind(std::size_t index) const { return kinds_.empty() ? kind_ : kinds_[index]; }
  /// All stored clauses, end to end.
  std::span<const Literal> literals() const { return literals_; }

  /// K, if there are clauses and all have that length.
  std::optional<int> uniform_length() const;
  int longest_clause() const { return static_cast<int>(length_); }
  std::size_t xor_clauses() const { return xor_clauses_; }
  std::size_t empty_clauses() const { return empty_clauses_; }

 private:
  void record_clause(std::size_t length, ClauseKind kind);

  std::uint32_t variables_ = 0;
  std::size_t size_ = 0;
  std::size_t tautologies_ = 0;
  std::size_t xor_clauses_ = 0;
  std::size_t empty_clauses_ = 0;
  std::size_t length_ = 0;  // of the longest clause
  ClauseKind kind_ = ClauseKind::kOr;
  std::vector<Literal> literals_;
  std::vector<std::uint32_t> ends_;  // empty while all clauses have one length
  std::vector<ClauseKind> kinds_;    // empty while all clauses have one kind
};

bool is_satisfied(const Formula& formula, std::size_t clause, const Assignment& assignment);

/// E, counted from scratch. It shares nothing with the searches, and so is their checker.
std::uint64_t count_unsatisfied(const Formula& formula, const Assignment& assignment);

}  // namespace satdyn::solvers
