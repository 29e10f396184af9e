#include "solvers/search/count_index.hpp"

#include <algorithm>

#include "solvers/search/lists.hpp"

namespace satdyn::solvers {

CountIndex::CountIndex(const Formula& formula)
    : variables_(formula.variables()),
      longest_(static_cast<std::size_t>(formula.longest_clause())),
      has_xor_(formula.xor_clauses() > 0),
      kinds_(formula.size()),
      starts_(formula.uniform_length() ? 0 : formula.size() + 1),
      literals_(formula.literals().size()),
      lists_(formula.literals().size()) {
  // Until the sort is done, the place of each literal holds the number of its list.
  std::uint32_t item = 0;
  for (std::size_t clause = 0; clause < formula.size(); ++clause) {
    kinds_[clause] = formula.kind(clause);
    if (starts_.size() > 0) starts_[clause] = item;
    for (const Literal literal : formula.clause(clause)) {
      const std::uint32_t list = kinds_[clause] == ClauseKind::kXor ? 1 : 2 * sign(literal);
      literals_[item++] = Literal::from_code(3 * literal.variable() + list);
    }
  }
  if (starts_.size() > 0) starts_[formula.size()] = item;

  const auto list_of = [this](std::size_t i) { return literals_[i].code(); };
  bounds_ = count_lists(3 * std::size_t{variables_}, literals(), list_of);
  item = 0;
  for (std::uint32_t clause = 0; clause < clauses(); ++clause) {
    for (std::size_t left = members(clause).size(); left > 0; --left, ++item) {
      prefetch_placing(bounds_, lists_, 1, item, literals(), list_of);
      lists_[bounds_[list_of(item) + 1]++] = clause;
    }
  }
  std::copy(formula.literals().begin(), formula.literals().end(), literals_.data());
}

}  // namespace satdyn::solvers
