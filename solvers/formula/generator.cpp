#include "solvers/formula/generator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "solvers/support/error.hpp"
#include "solvers/support/memory.hpp"
#include "solvers/support/random.hpp"

namespace satdyn::solvers {
namespace {

void draw_clause(std::span<Literal> clause, std::uint32_t variables, Random& random) {
  std::uint64_t signs = random.next();
  for (auto slot = clause.begin(); slot != clause.end(); ++slot, signs >>= 1U) {
    Variable variable = 0;
    do {
      variable = random.below(variables);
    } while (std::any_of(clause.begin(), slot,
                         [variable](Literal other) { return other.variable() == variable; }));
    *slot = Literal(variable, (signs & 1U) != 0);
  }
}

bool holds(std::span<const Literal> clause, bool is_xor, const Assignment& assignment) {
  const auto count = std::count_if(clause.begin(), clause.end(),
                                   [&](Literal literal) { return is_true(literal, assignment); });
  return is_xor ? count % 2 == 1 : count > 0;
}

}  // namespace

std::uint64_t Ensemble::clauses() const {
  return static_cast<std::uint64_t>(std::llround(alpha * n));
}

double Ensemble::start_energy() const { return std::ldexp(alpha, is_xor ? -1 : -k); }

void validate(const Ensemble& ensemble) {
  if (ensemble.k < 1 || ensemble.k > kMaxGeneratedK) {
    throw InputError(fmt::format("K must be from 1 to {}, not {}", kMaxGeneratedK, ensemble.k));
  }
  if (ensemble.n > kMaxVariables) {
    throw InputError(fmt::format("N = {} is past the limit of {}", ensemble.n, kMaxVariables));
  }
  if (ensemble.n < static_cast<std::uint32_t>(ensemble.k)) {
    throw InputError(fmt::format("K = {} exceeds N = {}: a clause needs K distinct variables",
                                 ensemble.k, ensemble.n));
  }
  if (!(ensemble.alpha >= 0)) {
    throw InputError(fmt::format("alpha must not be negative, but is {}", ensemble.alpha));
  }
  const double clauses = ensemble.alpha * ensemble.n;
  if (clauses > kMaxClauses || clauses * ensemble.k > kMaxLiterals) {
    throw InputError(fmt::format(
        "the formula needs {:.3g} clauses and {:.3g} literals; the limits are {} and {}", clauses,
        clauses * ensemble.k, kMaxClauses, kMaxLiterals));
  }
  require_memory(clauses * ensemble.k * sizeof(Literal), "the formula");
}

Formula generate(const Ensemble& ensemble, std::uint64_t seed) {
  validate(ensemble);
  const auto k = static_cast<std::size_t>(ensemble.k);
  const Assignment hidden = ensemble.planted ? planted_solution(ensemble, seed) : Assignment{};
  Random random(derive_seed(seed, 0));
  std::vector<Literal> literals(ensemble.clauses() * k);
  for (std::size_t begin = 0; begin < literals.size(); begin += k) {
    const std::span clause(literals.data() + begin, k);
    do {
      draw_clause(clause, ensemble.n, random);
    } while (ensemble.planted && !holds(clause, ensemble.is_xor, hidden));
  }
  return {ensemble.n, ensemble.k, ensemble.is_xor ? ClauseKind::kXor : ClauseKind::kOr,
          std::move(literals)};
}

Assignment planted_solution(const Ensemble& ensemble, std::uint64_t seed) {
  return random_assignment(ensemble.n, derive_seed(seed, 1));
}

Assignment random_assignment(std::uint32_t variables, std::uint64_t seed) {
  Random random(seed);
  Assignment assignment(variables);
  for (auto& value : assignment) value = random.coin() ? 1 : 0;
  return assignment;
}

}  // namespace satdyn::solvers
