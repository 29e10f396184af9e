// Arrays that are read at random, and hints that hide the wait for them.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <type_traits>

namespace satdyn::solvers {

inline constexpr std::size_t kCacheLine = 64;
inline constexpr std::size_t kWordsPerLine = kCacheLine / 4;

/// The most cache lines to prefetch of one stretch of memory; the processor streams the rest.
inline constexpr std::size_t kMostLines = 16;

/// Below this many bytes a layout stays in the inner caches, and looking ahead only costs time.
inline constexpr std::size_t kCachedBytes = 400'000;

/// Memory to release with std::free. A large block asks for transparent huge pages, without which
/// each random access also misses the address translation cache.
void* allocate_for_random_access(std::size_t bytes);

/// An array of fixed size. Its elements start uninitialised, so unused pages take no memory.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : data_(static_cast<T*>(allocate_for_random_access(size * sizeof(T)))), size_(size) {}
  Buffer(std::size_t size, T value) : Buffer(size) {
    std::uninitialized_fill_n(data(), size, value);
  }

  std::size_t size() const { return size_; }
  T* data() { return data_.get(); }
  const T* data() const { return data_.get(); }
  T& operator[](std::size_t index) { return data()[index]; }
  const T& operator[](std::size_t index) const { return data()[index]; }

 private:
  struct Free {
    void operator()(T* data) const { std::free(data); }
  };
  std::unique_ptr<T, Free> data_;
  std::size_t size_ = 0;
};

/// GCC deletes a call to a function that only prefetches; the empty statement keeps it.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace satdyn::solvers
