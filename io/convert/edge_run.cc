#include "io/convert/edge_run.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>
#include <vector>

#include "hwy/contrib/sort/vqsort.h"
#include "hwy/targets.h"

#include "io/convert/edge_packing.h"

namespace weft {
namespace {

void SortKeys(std::span<uint64_t> keys) {
  hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending());
}

// Without vector instructions, Highway 1.0.3's vqsort aborts on 128-bit keys.
void SortKeys(std::span<__uint128_t> keys) {
  if ((hwy::SupportedTargets() & ~(HWY_SCALAR | HWY_EMU128)) == 0)
    return std::sort(keys.begin(), keys.end());
  hwy::Sorter()(reinterpret_cast<hwy::uint128_t*>(keys.data()), keys.size(),
                hwy::SortAscending());
}

// The keys take the place of the edges. Whichever are wider are written from
// the back.
template <typename Key>
void SortAsKeys(const EdgePacking packing, std::byte* memory, size_t count) {
  constexpr bool kIsWider = sizeof(Key) > sizeof(Edge);
  auto* const edges = reinterpret_cast<Edge*>(memory);
  for (size_t n = 0; n < count; ++n) {
    const size_t i = kIsWider ? count - 1 - n : n;
    const Key key = packing.Pack<Key>(edges[i]);
    std::memcpy(memory + i * sizeof key, &key, sizeof key);
  }
  SortKeys(std::span(reinterpret_cast<Key*>(memory), count));
  for (size_t n = 0; n < count; ++n) {
    const size_t i = kIsWider ? n : count - 1 - n;
    Key key = 0;
    std::memcpy(&key, memory + i * sizeof key, sizeof key);
    edges[i] = packing.Unpack(key);
  }
}

// How many leading bits cut the `edges` into parts of up to about so many
// `keys`.
size_t PartBits(size_t edges, size_t keys) {
  constexpr size_t kMostPartBits = 13;
  return std::min<size_t>(std::bit_width(edges / keys), kMostPartBits);
}

// Each call of vqsort starts with a system call, so parts must not be tiny.
constexpr size_t kSmallPartKeys = 512;

// Keys of 32 bits sort several times faster than wider ones. So the edges are
// dealt into parts by their leading bits, and a key has only the rest. `keys`
// has room for as many as there are edges.
void SortByParts(const EdgePacking packing, std::span<Edge> edges,
                 uint32_t* keys) {
  const size_t wanted = PartBits(edges.size(), 4 * kSmallPartKeys);
  const size_t key_bits =
      std::min<size_t>(packing.bits() - std::min(packing.bits(), wanted), 32);
  std::vector<uint32_t> next(size_t{1} << (packing.bits() - key_bits));
  for (const Edge& edge : edges)
    ++next[packing.Pack<uint64_t>(edge) >> key_bits];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  for (const Edge& edge : edges) {
    const auto key = packing.Pack<uint64_t>(edge);
    keys[next[key >> key_bits]++] = static_cast<uint32_t>(key);
  }
  const hwy::Sorter sort;
  for (uint64_t part = 0, i = 0; part < next.size(); ++part) {
    if (next[part] > i + 1)
      sort(&keys[i], next[part] - i, hwy::SortAscending());
    for (; i < next[part]; ++i)
      edges[i] = packing.Unpack(part << key_bits | keys[i]);
  }
}

}  // namespace

absl::StatusOr<EdgeRun> EdgeRun::Create(MemoryLedger& ledger, size_t capacity) {
  EdgeRun run;
  WEFT_ASSIGN_OR_RETURN(run.memory_, Buffer<std::byte>::Allocate(
                                         ledger, capacity * kBytesPerEdge,
                                         "sorting the edges", Fill::kAnything));
  return run;
}

void EdgeRun::Sort() {
  if (size_ == 0) return;
  const EdgePacking packing(edges());
  static_assert(kBytesPerEdge >= sizeof(Edge) + sizeof(uint32_t));
  if (packing.bits() <= 32 + PartBits(size_, kSmallPartKeys))
    return SortByParts(packing, edges(),
                       reinterpret_cast<uint32_t*>(edges().data() + size_));
  (packing.is_narrow()
       ? SortAsKeys<uint64_t>
       : SortAsKeys<__uint128_t>)(packing, memory_.data(), size_);
}

}  // namespace weft
