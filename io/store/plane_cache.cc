#include "io/store/plane_cache.h"

#include <utility>

#include "io/memory/byte_size.h"

namespace weft {
namespace {

// Smaller planes are not worth a lock and an entry in the index.
constexpr size_t kSmallestKeptPlane = 4 * kKiB;
// At worst, which is while the index grows.
constexpr size_t kIndexBytesPerPlane = 96;

}  // namespace

absl::StatusOr<std::unique_ptr<PlaneCache>> PlaneCache::Create(
    MemoryLedger& ledger, uint64_t bytes) {
  constexpr const char* kUse = "decompressed shards";
  const uint64_t index_bytes = bytes / kSmallestKeptPlane * kIndexBytesPerPlane;
  auto cache = std::make_unique<PlaneCache>();
  WEFT_ASSIGN_OR_RETURN(cache->index_memory_,
                        ledger.Reserve(index_bytes, kUse));
  WEFT_ASSIGN_OR_RETURN(cache->bytes_, Buffer<uint8_t>::Allocate(
                                           ledger, bytes - index_bytes, kUse));
  return cache;
}

const uint8_t* PlaneCache::Find(const void* frame, size_t size) const {
  if (size < kSmallestKeptPlane) return nullptr;
  const std::scoped_lock lock(mutex_);
  const auto kept = planes_.find(frame);
  return kept != planes_.end() && kept->second.size() == size
             ? kept->second.data()
             : nullptr;
}

uint8_t* PlaneCache::Allot(size_t size) {
  if (size < kSmallestKeptPlane) return nullptr;
  const std::scoped_lock lock(mutex_);
  if (size > bytes_.size() - used_) return nullptr;
  return &bytes_[std::exchange(used_, used_ + size)];
}

void PlaneCache::Keep(const void* frame, std::span<const uint8_t> plane) {
  const std::scoped_lock lock(mutex_);
  planes_[frame] = plane;
}

}  // namespace weft
