#include "theory/exact/hypertree.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace satdyn::theory {
namespace {

bool has_several(ClauseSet clauses) { return (clauses & (clauses - 1)) != 0; }

Hypertree restricted(Hypertree tree, ClauseSet part) {
  tree.clauses = part;
  tree.satisfied &= part;
  for (SharedVariable& variable : tree.variables) {
    variable = {variable.false_in & part, variable.true_in & part};
    if (!has_several(variable.clauses())) variable = {};
  }
  return tree;
}

/// The code of a node is 1, its label, its children's codes in order, and 0 (Aho, Hopcroft and
/// Ullman). The leading 1 gives each code's length.
class NodeCode {
 public:
  void add(Signature child) {
    std::size_t place = count_++;
    for (; place > 0 && children_[place - 1] > child.code; --place) {
      children_[place] = children_[place - 1];
    }
    children_[place] = child.code;
    const auto copies = std::count(children_.begin(), children_.begin() + place + 1, child.code);
    symmetries_ *= child.symmetries * static_cast<double>(copies);
  }

  Signature close(bool label) const {
    std::uint64_t code = label ? 3 : 2;
    for (std::size_t i = 0; i < count_; ++i)
      code = code << std::bit_width(children_[i]) | children_[i];
    return {code << 1U, symmetries_};
  }

 private:
  std::array<std::uint64_t, kMaxTreeClauses> children_{};
  std::size_t count_ = 0;
  double symmetries_ = 1;
};

/// The branch from `clause` that leads away from the variable `parent`.
Signature branch_signature(const Hypertree& tree, ClauseSet clause, SharedVariable parent) {
  NodeCode node;
  for (const SharedVariable& variable : tree.variables) {
    if ((variable.clauses() & clause) == 0 || variable.clauses() == parent.clauses()) continue;
    NodeCode child;
    for_each_clause(variable.clauses() & ~clause,
                    [&](ClauseSet next) { child.add(branch_signature(tree, next, variable)); });
    node.add(child.close((variable.true_in & clause) != 0));
  }
  return node.close(((tree.satisfied | parent.true_in) & clause) != 0);
}

/// The last clauses left when those at the ends are peeled off, layer by layer.
ClauseSet centre(const Hypertree& tree) {
  for (ClauseSet left = tree.clauses;;) {
    ClauseSet linked = 0;
    ClauseSet inner = 0;
    for (const SharedVariable& variable : tree.variables) {
      const ClauseSet joined = variable.clauses() & left;
      if (!has_several(joined)) continue;
      inner |= linked & joined;
      linked |= joined;
    }
    if (inner == 0) return left;
    left = inner;
  }
}

/// Collects one tree of each isomorphism class.
struct DistinctTrees {
  std::vector<Hypertree> trees;
  std::unordered_set<std::uint64_t> codes;

  void add(const Hypertree& tree) {
    if (codes.insert(signature(tree).code).second) trees.push_back(tree);
  }
};

/// Hangs one more clause on each shared variable, and on each clause that has a member to spare.
void add_extensions(Hypertree tree, int k, DistinctTrees& shapes) {
  const ClauseSet old = tree.clauses;
  const ClauseSet fresh = old + 1;
  tree.clauses |= fresh;
  std::size_t slot = 0;
  const auto attach = [&](ClauseSet neighbours) {
    Hypertree grown = tree;
    grown.variables.at(slot).false_in = neighbours | fresh;
    shapes.add(grown);
  };
  for (; tree.variables.at(slot).clauses() != 0; ++slot) attach(tree.variables[slot].clauses());
  for_each_clause(old, [&](ClauseSet clause) {
    if (tree.shared_members(clause) < k) attach(clause);
  });
}

/// Tries every truth of the literals of the variables from `slot` on, except all true.
void add_labellings(Hypertree tree, std::size_t slot, DistinctTrees& states) {
  if (slot == tree.variables.size()) return states.add(tree);
  const ClauseSet clauses = tree.variables[slot].clauses();
  ClauseSet falses = clauses;
  do {
    tree.variables[slot] = {falses, clauses & ~falses};
    add_labellings(tree, slot + 1, states);
    falses = (falses - 1) & clauses;
  } while (falses != 0);
}

}  // namespace

ClauseSet Hypertree::violated() const {
  ClauseSet result = clauses & ~satisfied;
  for (const SharedVariable& variable : variables) result &= ~variable.true_in;
  return result;
}

int Hypertree::shared_members(ClauseSet clause) const {
  return static_cast<int>(std::ranges::count_if(
      variables, [clause](SharedVariable variable) { return (variable.clauses() & clause) != 0; }));
}

ClauseSet Hypertree::neighbourhood(ClauseSet part) const {
  ClauseSet result = part;
  for (const SharedVariable& variable : variables) {
    if ((variable.clauses() & part) != 0) result |= variable.clauses();
  }
  return result;
}

ClauseSet Hypertree::first_component(ClauseSet part) const {
  ClauseSet component = part & (0U - part);
  for (ClauseSet before = 0; before != component;) {
    before = std::exchange(component, neighbourhood(component) & part);
  }
  return component;
}

std::vector<Hypertree> live_pieces(const Hypertree& tree, ClauseSet part) {
  // A variable with no false literal is in no violated clause, so it keeps its value for ever.
  for (ClauseSet before = 0; before != part;) {
    before = part;
    for (const SharedVariable& variable : tree.variables) {
      if ((variable.false_in & part) == 0) part &= ~variable.true_in;
    }
  }
  std::vector<Hypertree> pieces;
  while (part != 0) {
    const ClauseSet component = tree.first_component(part);
    if ((component & tree.violated()) != 0) pieces.push_back(restricted(tree, component));
    part &= ~component;
  }
  return pieces;
}

Signature signature(const Hypertree& tree) {
  Signature best;
  int roots = 0;
  for_each_clause(centre(tree), [&](ClauseSet root) {
    const Signature rooted = branch_signature(tree, root, {});
    if (rooted.code > best.code) {
      best = rooted;
      roots = 0;
    }
    if (rooted.code == best.code) ++roots;
  });
  return {best.code, best.symmetries * roots};
}

std::vector<Hypertree> hypertree_shapes(int k, int most_clauses) {
  DistinctTrees shapes;
  shapes.add({.clauses = 1});
  for (std::size_t i = 0; shapes.trees[i].size() < most_clauses; ++i) {
    add_extensions(shapes.trees[i], k, shapes);
  }
  return std::move(shapes.trees);
}

std::vector<Hypertree> live_states(const Hypertree& shape, bool is_xor) {
  DistinctTrees states;
  if (is_xor) {
    for (Hypertree tree = shape; tree.satisfied != tree.clauses; ++tree.satisfied) states.add(tree);
  } else {
    add_labellings(shape, 0, states);
  }
  return std::move(states.trees);
}

}  // namespace satdyn::theory
