#include "solvers/formula/occurrences.hpp"

#include <numeric>

namespace satdyn::solvers {

Occurrences::Occurrences(const Formula& formula)
    : begins_(2 * std::size_t{formula.variables()} + 1), clauses_(formula.literals().size()) {
  for (const Literal literal : formula.literals()) ++begins_[literal.code()];
  std::partial_sum(begins_.begin(), begins_.end(), begins_.begin());
  for (std::uint32_t clause = 0; clause < formula.size(); ++clause) {
    for (const Literal literal : formula.clause(clause)) {
      clauses_[--begins_[literal.code()]] = clause;
    }
  }
}

}  // namespace satdyn::solvers
