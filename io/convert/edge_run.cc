#include "io/convert/edge_run.h"

#include <algorithm>
#include <cstring>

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
  (packing.is_narrow()
       ? SortAsKeys<uint64_t>
       : SortAsKeys<__uint128_t>)(packing, memory_.data(), size_);
}

}  // namespace weft
