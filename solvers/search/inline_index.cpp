#include "solvers/search/inline_index.hpp"

#include <algorithm>
#include <array>

#include "solvers/search/lists.hpp"
#include "solvers/search/scan.hpp"

namespace satdyn::solvers {
namespace {

template <std::size_t K>
void fill_lists(InlineIndex& index, std::span<const Literal> literals) {
  const auto list_of = [literals](std::size_t item) { return literals[item].code(); };
  index.bounds = count_lists(2 * std::size_t{index.variables}, literals.size(), list_of);
  index.lists = Buffer<std::uint32_t>((literals.size() + kScanOverrun) * (K - 1));
  std::fill_n(&index.lists[literals.size() * (K - 1)], kScanOverrun * (K - 1), 0);
  for (std::size_t first = 0; first < literals.size(); first += K) {
    for (std::size_t i = 0; i < K; ++i) {
      prefetch_placing(index.bounds, index.lists, K - 1, first + i, literals.size(), list_of);
      std::uint32_t* others = &index.lists[index.bounds[list_of(first + i) + 1]++ * (K - 1)];
      for (std::size_t j = 1; j < K; ++j) others[j - 1] = literals[first + (i + j) % K].code();
    }
  }
}

}  // namespace

bool InlineIndex::suits(const Formula& formula) {
  const int k = formula.uniform_length().value_or(0);
  return k >= kMinInlineK && k <= kMaxInlineK && formula.xor_clauses() == 0;
}

InlineIndex::InlineIndex(const Formula& formula)
    : k(formula.longest_clause()), variables(formula.variables()), clauses(formula.size()) {
  constexpr std::array kFill{fill_lists<2>, fill_lists<3>};
  kFill.at(static_cast<std::size_t>(k - kMinInlineK))(*this, formula.literals());
}

}  // namespace satdyn::solvers
