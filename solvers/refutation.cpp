#include "solvers/refutation.hpp"

#include <algorithm>
#include <cmath>

#include <boost/dynamic_bitset.hpp>

namespace satdyn::solvers {
namespace {

constexpr std::uint32_t kMaxEliminationVariables = 20'000;
constexpr std::uint32_t kMaxDpllVariables = 400;
constexpr double kDpllLiteralVisits = 1e8;

bool xor_clauses_contradict(const Formula& formula) {
  const std::size_t constant = formula.variables();  // the column of the right-hand side
  std::vector<boost::dynamic_bitset<>> pivots(constant);
  for (std::size_t i = 0; i < formula.size(); ++i) {
    if (formula.kind(i) != ClauseKind::kXor) continue;
    boost::dynamic_bitset<> row(constant + 1);
    row.set(constant);
    for (const Literal literal : formula.clause(i)) {
      row.set(literal.variable());
      if (literal.negated()) row.flip(constant);
    }
    std::size_t lead = row.find_first();
    for (; lead < constant && !pivots[lead].empty(); lead = row.find_next(lead))
      row ^= pivots[lead];
    if (lead == constant) return true;
    if (lead < constant) pivots[lead] = std::move(row);
  }
  return false;
}

class Dpll {
 public:
  explicit Dpll(const Formula& formula) : formula_(formula) {}

  /// `held` has a 1 for each literal that is assumed true.
  bool refutes(std::vector<std::uint8_t> held) {
    std::vector<double> score(held.size());
    Scan scan = Scan::kForced;
    while (scan == Scan::kForced) scan = propagate(held, score);
    if (scan == Scan::kConflict) return true;

    // Branch on the variable that shortens the most short clauses both ways.
    const auto merit = [&score](Variable v) { return (1 + score[2 * v]) * (1 + score[2 * v + 1]); };
    Variable best = 0;
    for (Variable v = 1; v < formula_.variables(); ++v) best = merit(v) > merit(best) ? v : best;
    if (merit(best) == 1 || visits_ > kDpllLiteralVisits) return false;
    for (const bool negated : {false, true}) {
      std::vector<std::uint8_t> branch = held;
      branch[Literal(best, negated).code()] = 1;
      if (!refutes(std::move(branch))) return false;
    }
    return true;
  }

 private:
  enum class Scan { kConflict, kForced, kOpen };

  /// One pass that sets the literals of unit clauses and scores those of the other open ones.
  Scan propagate(std::vector<std::uint8_t>& held, std::vector<double>& score) {
    visits_ += static_cast<double>(formula_.literals().size());
    std::fill(score.begin(), score.end(), 0);
    const auto is_held = [&held](Literal literal) { return held[literal.code()] != 0; };
    const auto is_free = [&held](Literal literal) { return held[(~literal).code()] == 0; };
    Scan scan = Scan::kOpen;
    for (std::size_t i = 0; i < formula_.size(); ++i) {
      const auto clause = formula_.clause(i);
      if (formula_.kind(i) != ClauseKind::kOr || std::any_of(clause.begin(), clause.end(), is_held))
        continue;
      const auto free = std::count_if(clause.begin(), clause.end(), is_free);
      if (free == 0) return Scan::kConflict;
      for (const Literal literal : clause) {
        if (!is_free(literal)) continue;
        score[literal.code()] += std::pow(0.2, static_cast<double>(free) - 3);
        if (free > 1) continue;
        held[literal.code()] = 1;
        scan = Scan::kForced;
      }
    }
    return scan;
  }

  const Formula& formula_;
  double visits_ = 0;
};

}  // namespace

bool is_refuted(const Formula& formula) {
  if (formula.empty_clauses() > 0) return true;
  const std::uint32_t n = formula.variables();
  if (formula.xor_clauses() > 0 && n <= kMaxEliminationVariables && xor_clauses_contradict(formula))
    return true;
  return n > 0 && n <= kMaxDpllVariables && Dpll(formula).refutes(std::vector<std::uint8_t>(2 * n));
}

}  // namespace satdyn::solvers
