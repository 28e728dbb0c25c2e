// Finds texts by their hash, without keeping them.

#ifndef WEFT_IO_MEMORY_FINGERPRINT_MAP_H_
#define WEFT_IO_MEMORY_FINGERPRINT_MAP_H_

#include <cstdint>
#include <optional>
#include <string_view>

#include "absl/status/statusor.h"

#include "io/memory/paged_array.h"

namespace weft {

// 96 bits of XXH3. Among 2^32 texts, the chance that any two share one is about
// 2^-33.
struct Fingerprint {
  static Fingerprint Of(std::string_view text, uint64_t seed = 0);
  static Fingerprint OfPair(std::string_view first, std::string_view second);
  bool operator==(const Fingerprint&) const = default;

  uint32_t words[3];
};

// A hash table that pages to scratch space beyond `max_bytes`. Not thread-safe.
// As with PagedArray, check status() after the last call.
class FingerprintMap {
 public:
  static absl::StatusOr<FingerprintMap> Create(Workspace& workspace,
                                               size_t capacity,
                                               uint64_t max_bytes);

  // `value` is under 2^32 - 1.
  void Set(const Fingerprint& key, uint32_t value);
  std::optional<uint32_t> Find(const Fingerprint& key);

  size_t size() const { return size_; }
  const absl::Status& status() const { return slots_.status(); }

 private:
  struct Slot {
    Fingerprint key;
    uint32_t value_plus_one;
  };

  size_t PlaceOf(const Fingerprint& key);

  PagedArray<Slot> slots_;
  size_t size_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_FINGERPRINT_MAP_H_
