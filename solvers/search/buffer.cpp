#include "solvers/search/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace satdyn::solvers {

void* allocate_for_random_access(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{1} << 21U;
  const bool large = bytes >= kHugePage;
  if (large) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  void* memory =
      large ? std::aligned_alloc(kHugePage, bytes) : std::malloc(std::max<std::size_t>(bytes, 1));
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (large) madvise(memory, bytes, MADV_HUGEPAGE);  // only a hint, so failure is harmless
#endif
  return memory;
}

}  // namespace satdyn::solvers
