// Trees of clauses, with or without the state of a search on them.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace satdyn::theory {

/// The most that a 64-bit `Signature` can describe.
inline constexpr int kMaxTreeClauses = 11;

/// One bit for each clause.
using ClauseSet = std::uint32_t;

/// Calls `visit` with each clause as a set of one.
template <class Visit>
void for_each_clause(ClauseSet clauses, Visit visit) {
  for (; clauses != 0; clauses &= clauses - 1) visit(clauses & (0U - clauses));
}

/// Signs and values matter only through the truth of each literal.
struct SharedVariable {
  ClauseSet false_in = 0;
  ClauseSet true_in = 0;

  ClauseSet clauses() const { return false_in | true_in; }
};

/// Only variables in two or more clauses are listed, and the spare entries are empty. The rest of
/// a clause's K members are its own. In SAT those are false: a true one would never flip again, so
/// its clause might as well be gone. In XORSAT the state is just `satisfied`, and no literal is
/// marked true.
struct Hypertree {
  ClauseSet clauses = 0;
  ClauseSet satisfied = 0;
  std::array<SharedVariable, kMaxTreeClauses - 1> variables{};

  int size() const { return std::popcount(clauses); }
  ClauseSet violated() const;
  int shared_members(ClauseSet clause) const;
  /// `part` and the clauses that share a variable with it.
  ClauseSet neighbourhood(ClauseSet part) const;
  /// The connected piece of `part` that holds its first clause.
  ClauseSet first_component(ClauseSet part) const;
};

/// What is left of the search on `part` of a tree: the connected pieces that hold a violated
/// clause, once every clause that is satisfied for good is dropped.
std::vector<Hypertree> live_pieces(const Hypertree& tree, ClauseSet part);

struct Signature {
  std::uint64_t code = 0;  // equal exactly if the trees, with their states, are isomorphic
  double symmetries = 1;   // the permutations of clauses that keep the tree and its state
};

Signature signature(const Hypertree& tree);

/// One tree of each shape with 1 to `most_clauses` clauses of length k, by rising size.
std::vector<Hypertree> hypertree_shapes(int k, int most_clauses);

/// One of each state of a shape that is its own only live piece.
std::vector<Hypertree> live_states(const Hypertree& shape, bool is_xor);

}  // namespace satdyn::theory
