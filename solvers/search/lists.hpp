// Sorting a formula's occurrences into lists that lie end to end.
#pragma once

#include <cstddef>
#include <cstdint>

#include "solvers/search/buffer.hpp"

namespace satdyn::solvers {

/// How many items early the passes of the sort prefetch.
inline constexpr std::size_t kSortLookAhead = 32;

/// The first pass of a counting sort of `items` items into `lists` lists. It returns `bounds`, with
/// the start of list i at index i + 1. Once each item has been put at `bounds[list + 1]++`, list i
/// runs from `bounds[i]` to `bounds[i + 1]`.
template <class ListOf>
Buffer<std::uint32_t> count_lists(std::size_t lists, std::size_t items, ListOf list_of) {
  Buffer<std::uint32_t> bounds(lists + 2, 0);
  for (std::size_t item = 0; item < items; ++item) {
    if (item + kSortLookAhead < items) prefetch(&bounds[list_of(item + kSortLookAhead) + 2]);
    ++bounds[list_of(item) + 2];
  }
  for (std::size_t list = 2; list < bounds.size(); ++list) bounds[list] += bounds[list - 1];
  return bounds;
}

/// Prefetches what placing the items after `item` will touch. An item takes `width` words.
template <class ListOf>
void prefetch_placing(const Buffer<std::uint32_t>& bounds, const Buffer<std::uint32_t>& sorted,
                      std::size_t width, std::size_t item, std::size_t items, ListOf list_of) {
  if (item + 2 * kSortLookAhead >= items) return;
  prefetch(&bounds[list_of(item + 2 * kSortLookAhead) + 1]);
  prefetch(&sorted[bounds[list_of(item + kSortLookAhead) + 1] * width]);
}

}  // namespace satdyn::solvers
