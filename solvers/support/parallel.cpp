#include "solvers/support/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace satdyn::solvers {

int available_threads() { return omp_get_num_procs(); }

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& body) {
  const int team = static_cast<int>(std::min(count, static_cast<std::size_t>(threads)));
  if (team <= 1 || omp_in_parallel() != 0) {
    for (std::size_t i = 0; i < count; ++i) body(i);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  std::size_t failed_at = count;
#pragma omp parallel num_threads(team)
  for (std::size_t i = next++; i < count; i = next++) {
    try {
      body(i);
    } catch (...) {
      next = count;
      const std::scoped_lock lock(mutex);
      if (i < failed_at) {
        failed_at = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace satdyn::solvers
