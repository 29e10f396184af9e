// Random numbers that are the same on every platform, which <random>'s distributions are not.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace satdyn::solvers {

/// The SplitMix64 output function: a bijection that scatters nearby inputs.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x += 0x9e3779b97f4a7c15U;
  x = (x ^ (x >> 30U)) * 0xbf58476d1ce4e5b9U;
  x = (x ^ (x >> 27U)) * 0x94d049bb133111ebU;
  return x ^ (x >> 31U);
}

/// The seed of the independent stream number `stream` under `seed`.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t stream) {
  return scramble(scramble(seed) + stream);
}

/// xoshiro256++ (Blackman and Vigna). Trivially copyable, so that a checkpoint can hold it.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed)
      : state_{derive_seed(seed, 0), derive_seed(seed, 1), derive_seed(seed, 2),
               derive_seed(seed, 3)} {}

  constexpr std::uint64_t next() {
    const std::uint64_t result = std::rotl(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17U;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return result;
  }

  /// Exactly uniform on [0, bound), by Lemire's multiply and reject. `bound` is positive.
  constexpr std::uint32_t below(std::uint32_t bound) {
    std::uint64_t product = (next() >> 32U) * bound;
    if (static_cast<std::uint32_t>(product) < bound) {
      const std::uint32_t reject = (0U - bound) % bound;
      while (static_cast<std::uint32_t>(product) < reject) product = (next() >> 32U) * bound;
    }
    return static_cast<std::uint32_t>(product >> 32U);
  }

  /// Uniform on [0, 1).
  constexpr double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
  constexpr bool coin() { return (next() >> 63U) != 0; }

 private:
  std::array<std::uint64_t, 4> state_;
};

}  // namespace satdyn::solvers
