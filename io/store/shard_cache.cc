#include "io/store/shard_cache.h"

#include "io/memory/byte_size.h"

namespace weft {
namespace {

// For the small allocations that the ledger does not see.
constexpr uint64_t kFreeBesideMappings = 4 * kMiB;

}  // namespace

absl::StatusOr<std::unique_ptr<ShardCache>> ShardCache::Create(
    const Store& store, MemoryLedger& ledger, uint64_t mapped_bytes,
    uint64_t plane_bytes) {
  std::unique_ptr<ShardCache> cache(new ShardCache(ledger));
  if (mapped_bytes == 0) return cache;
  cache->mapped_bytes_ = mapped_bytes;
  cache->blocks_ = store.blocks().size();
  // The job can do without the planes, if the system refuses the memory.
  if (plane_bytes > 0)
    cache->planes_ = PlaneCache::Create(ledger, plane_bytes).value_or(nullptr);
  ledger.AddCache(*cache);
  return cache;
}

ShardCache::Lease ShardCache::Borrow() {
  Reservation pages;
  if (mapped_bytes_ > 0 && mappings_.empty() &&
      mapped_bytes_ + kFreeBesideMappings <= ledger_.budget() - ledger_.used())
    pages = ledger_.Reserve(mapped_bytes_, "this job").value_or(Reservation());
  const std::scoped_lock lock(mutex_);
  if (pages.bytes() > 0) {
    mapped_pages_ = std::move(pages);
    mappings_.resize(blocks_);
  }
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
  if (leases_ > 0 || (mappings_.empty() && planes_ == nullptr)) return false;
  if (planes_ != nullptr) {
    planes_.reset();
  } else {
    mappings_.clear();
    mapped_pages_ = {};
  }
  return true;
}

}  // namespace weft
