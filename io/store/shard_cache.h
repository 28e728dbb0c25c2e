// What spare memory keeps of the shards from one pass to the next.

#ifndef WEFT_IO_STORE_SHARD_CACHE_H_
#define WEFT_IO_STORE_SHARD_CACHE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "io/store/plane_cache.h"
#include "io/store/store.h"

namespace weft {

// Keeps each block mapped, and some of the planes decompressed. When the ledger
// runs short, first the planes go for good, and then the mappings, until
// a lease finds room for them again.
class ShardCache final : public Cache {
  struct EndLease {
    void operator()(ShardCache* cache) const;
  };

 public:
  // While one lives, nothing is dropped. So draw memory before taking one.
  using Lease = std::unique_ptr<ShardCache, EndLease>;

  // It draws both amounts from `ledger`, which must outlive the result. With no
  // `mapped_bytes` it keeps nothing.
  static absl::StatusOr<std::unique_ptr<ShardCache>> Create(
      const Store& store, MemoryLedger& ledger, uint64_t mapped_bytes,
      uint64_t plane_bytes);

  ShardCache(const ShardCache&) = delete;
  ShardCache& operator=(const ShardCache&) = delete;
  ~ShardCache() { ledger_.RemoveCache(*this); }

  Lease Borrow();
  uint64_t SpareBytes() const override;
  bool Shrink() override;

  // These two need a lease, and return null if such things are not kept. A
  // mapping is empty until its reader sets it.
  Mapping* mapping(size_t block) {
    return mappings_.empty() ? nullptr : &mappings_[block];
  }
  PlaneCache* planes() const { return planes_.get(); }

 private:
  explicit ShardCache(MemoryLedger& ledger) : ledger_(ledger) {}

  MemoryLedger& ledger_;
  mutable std::mutex mutex_;
  uint64_t mapped_bytes_ = 0;
  size_t blocks_ = 0;
  size_t leases_ = 0;
  Reservation mapped_pages_;
  std::vector<Mapping> mappings_;
  std::unique_ptr<PlaneCache> planes_;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_SHARD_CACHE_H_
