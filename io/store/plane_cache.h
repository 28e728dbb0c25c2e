// Decompressed planes, kept so that later passes need not run zstd again.

#ifndef WEFT_IO_STORE_PLANE_CACHE_H_
#define WEFT_IO_STORE_PLANE_CACHE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>

#include "absl/container/flat_hash_map.h"

#include "io/memory/buffer.h"

namespace weft {

// A plane is known by the address of its frame, so the frames must stay mapped.
// Every pass reads the planes in the same order, so evicting would gain
// nothing: the first ones stay. Thread-safe.
class PlaneCache {
 public:
  // It draws `bytes` from the ledger.
  static absl::StatusOr<std::unique_ptr<PlaneCache>> Create(
      MemoryLedger& ledger, uint64_t bytes);

  uint64_t bytes() const { return index_memory_.bytes() + bytes_.size(); }

  // Returns null unless a plane of `size` bytes is kept for `frame`.
  const uint8_t* Find(const void* frame, size_t size) const;
  // Room for a plane of `size` bytes, or null if the plane is too small to be
  // worth keeping, or does not fit.
  uint8_t* Allot(size_t size);
  // `plane` lies in such room.
  void Keep(const void* frame, std::span<const uint8_t> plane);

 private:
  Reservation index_memory_;
  Buffer<uint8_t> bytes_;
  mutable std::mutex mutex_;
  size_t used_ = 0;
  absl::flat_hash_map<const void*, std::span<const uint8_t>> planes_;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_PLANE_CACHE_H_
