// Highway compiles this file once for each instruction set.
#include "solvers/search/scan.hpp"

#include <algorithm>

#include "solvers/search/values.hpp"

// Only sets with a gather instruction gain on the portable scan.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_EMU128 | HWY_SCALAR))
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/search/scan.cpp"
#include <hwy/foreach_target.h>  // must come before highway.h
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace satdyn::solvers::HWY_NAMESPACE {
namespace {

#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<std::uint32_t>;
using Vector = hn::Vec<Tag>;

/// The occurrences, of `kWidth` literals each, in one block.
template <std::size_t kWidth>
constexpr std::uint32_t kBlock = hn::MaxLanes(Tag()) / (kWidth == 2 ? 2 : 1);

/// 1 in the lanes of true literals, 0 in the others.
HWY_INLINE Vector truth(const std::uint32_t* words, Vector codes) {
  const Tag d;
  const auto index = hn::BitCast(hn::RebindToSigned<Tag>(), hn::ShiftRight<6>(codes));
  const Vector shift = hn::ShiftRight<1>(codes) & hn::Set(d, 31);
  return ((hn::GatherIndex(d, words, index) >> shift) ^ codes) & hn::Set(d, 1);
}

template <class D>
HWY_INLINE std::uint64_t zero_lanes(D d, hn::Vec<D> vector) {
  std::conditional_t<(hn::MaxLanes(D()) > 8), std::uint16_t, std::uint8_t> bits[8];
  hn::StoreMaskBits(d, vector == hn::Zero(d), reinterpret_cast<std::uint8_t*>(bits));
  return bits[0];
}

template <std::size_t kWidth>
HWY_INLINE std::uint64_t scan_block(const std::uint32_t* codes, const std::uint32_t* words) {
  const Tag d;
  if constexpr (kWidth <= 2) {
    // A pair fills one 64-bit lane, so the short lists of 3-SAT need only one gather.
    const hn::Repartition<hwy::UnsignedFromSize<4 * kWidth>, Tag> whole;
    return zero_lanes(whole, hn::BitCast(whole, truth(words, hn::LoadU(d, codes))));
  } else if constexpr (kWidth == 3) {
    Vector a, b, c;
    hn::LoadInterleaved3(d, codes, a, b, c);
    return zero_lanes(d, truth(words, a) | truth(words, b) | truth(words, c));
  } else {
    Vector a, b, c, e;
    hn::LoadInterleaved4(d, codes, a, b, c, e);
    return zero_lanes(d, truth(words, a) | truth(words, b) | truth(words, c) | truth(words, e));
  }
}

#else

template <std::size_t kWidth>
constexpr std::uint32_t kBlock = 4;

template <std::size_t kWidth>
HWY_INLINE std::uint64_t scan_block(const std::uint32_t* codes, const std::uint32_t* words) {
  std::uint32_t satisfied = 0;
  for (std::size_t i = kBlock<kWidth>; i-- > 0;) {
    std::uint32_t any = 0;
    for (std::size_t j = 0; j < kWidth; ++j) any |= truth_in_low_bit(words, codes[i * kWidth + j]);
    satisfied = 2 * satisfied + (any & 1U);
  }
  return satisfied ^ ((1U << kBlock<kWidth>)-1);
}

#endif

HWY_INLINE int count_bits(std::uint64_t mask) { return static_cast<int>(hwy::PopCount(mask)); }

/// The lowest `count` bits, for count < 64.
HWY_INLINE std::uint64_t low_bits(std::uint64_t mask, std::uint32_t count) {
  return mask & ((std::uint64_t{1} << count) - 1);
}

/// The hits among `size` occurrences, with junk above them. At least `kLeast` are scanned: a few
/// wasted lanes cost less than a loop whose length cannot be predicted.
template <std::size_t kWidth, std::uint32_t kLeast>
HWY_INLINE std::uint64_t scan_mask(const std::uint32_t* codes, const std::uint32_t* words,
                                   std::uint32_t size) {
  static_assert(kLeast <= kScanOverrun && kBlock<kWidth> <= kScanOverrun);
  std::uint64_t mask = 0;
  std::uint32_t done = 0;
  for (; done < kLeast; done += kBlock<kWidth>) {
    mask |= scan_block<kWidth>(codes + done * kWidth, words) << done;
  }
  for (; done < size; done += kBlock<kWidth>) {
    mask |= scan_block<kWidth>(codes + done * kWidth, words) << done;
  }
  return mask;
}

template <std::size_t kWidth>
HWY_NOINLINE Hits scan_long_run(const std::uint32_t* codes, const std::uint32_t* words,
                                std::uint32_t size) {
  Hits hits{};
  for (std::uint32_t done = 0; done < size; done += kMaskBits) {
    const std::uint32_t part = std::min(size - done, kMaskBits);
    std::uint64_t mask = scan_mask<kWidth, 0>(codes + done * kWidth, words, part);
    if (part < kMaskBits) mask = low_bits(mask, part);
    if (done == 0) hits.mask = mask;
    hits.count += count_bits(mask);
  }
  return hits;
}

template <std::size_t kWidth>
Hits scan_run(const std::uint32_t* lists, const std::uint32_t* words, std::uint32_t begin,
              std::uint32_t end) {
  const std::uint32_t* codes = lists + begin * kWidth;
  const std::uint32_t size = end - begin;
  if (size >= kMaskBits) return scan_long_run<kWidth>(codes, words, size);
  const std::uint64_t mask =
      low_bits(scan_mask < kWidth, kWidth == 2 ? 8 : 0 > (codes, words, size), size);
  return {mask, count_bits(mask), 0};
}

template <std::size_t kWidth>
Hits scan_both(const std::uint32_t* lists, const std::uint32_t* words, const std::uint32_t* bounds,
               std::uint32_t side) {
  const std::uint32_t size = bounds[2] - bounds[0];
  if (size >= kMaskBits) {
    Hits hits = scan_run<kWidth>(lists, words, bounds[side], bounds[side + 1]);
    hits.opposite_count = scan_run<kWidth>(lists, words, bounds[1 - side], bounds[2 - side]).count;
    return hits;
  }
  const std::uint64_t all = low_bits(
      scan_mask < kWidth, kWidth == 2 ? 16 : 0 > (lists + bounds[0] * kWidth, words, size), size);
  const std::uint64_t mask =
      low_bits(all >> (bounds[side] - bounds[0]), bounds[side + 1] - bounds[side]);
  return {mask, count_bits(mask), count_bits(all) - count_bits(mask)};
}

[[maybe_unused]] KernelPath make_path(std::string_view name) {
  return {name,
          {Scans{scan_run<1>, scan_both<1>}, Scans{scan_run<2>, scan_both<2>},
           Scans{scan_run<3>, scan_both<3>}, Scans{scan_run<4>, scan_both<4>}}};
}

}  // namespace
}  // namespace satdyn::solvers::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace satdyn::solvers {

const std::vector<KernelPath>& supported_paths() {
  static const std::vector<KernelPath> paths = [] {
    std::vector<KernelPath> found;
#if HWY_TARGETS & HWY_AVX3
    if ((hwy::SupportedTargets() & HWY_AVX3) != 0) found.push_back(N_AVX3::make_path("avx512"));
#endif
#if HWY_TARGETS & HWY_AVX2
    if ((hwy::SupportedTargets() & HWY_AVX2) != 0) found.push_back(N_AVX2::make_path("avx2"));
#endif
    found.push_back(HWY_STATIC_DISPATCH(make_path)("portable"));
    return found;
  }();
  return paths;
}

}  // namespace satdyn::solvers
#endif
