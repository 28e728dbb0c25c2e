#include "io/store/shard_cache.h"

namespace weft {

absl::StatusOr<std::unique_ptr<ShardCache>> ShardCache::Create(
    const Store& store, MemoryLedger& ledger, uint64_t mapped_bytes,
    uint64_t plane_bytes) {
  std::unique_ptr<ShardCache> cache(new ShardCache(ledger));
  if (mapped_bytes == 0) return cache;
  WEFT_ASSIGN_OR_RETURN(cache->mapped_pages_,
                        ledger.Reserve(mapped_bytes, "this job"));
  cache->mappings_.resize(store.blocks().size());
  // The job can do without the planes, if the system refuses the memory.
  if (plane_bytes > 0)
    cache->planes_ = PlaneCache::Create(ledger, plane_bytes).value_or(nullptr);
  ledger.AddCache(*cache);
  return cache;
}

ShardCache::Lease ShardCache::Borrow() {
  const std::scoped_lock lock(mutex_);
  ++leases_;
  return Lease(this);
}

void ShardCache::EndLease::operator()(ShardCache* cache) const {
  const std::scoped_lock lock(cache->mutex_);
  --cache->leases_;
}

uint64_t ShardCache::SpareBytes() const {
  const std::scoped_lock lock(mutex_);
  if (leases_ > 0) return 0;
  return mapped_pages_.bytes() + (planes_ != nullptr ? planes_->bytes() : 0);
}

bool ShardCache::Shrink() {
  const std::scoped_lock lock(mutex_);
  if (leases_ > 0 || mappings_.empty()) return false;
  if (planes_ != nullptr) {
    planes_.reset();
  } else {
    mappings_.clear();
    mapped_pages_ = {};
  }
  return true;
}

}  // namespace weft
