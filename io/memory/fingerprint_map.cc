#include "io/memory/fingerprint_map.h"

#include <xxhash.h>

namespace weft {

Fingerprint Fingerprint::Of(std::string_view text, uint64_t seed) {
  const XXH128_hash_t hash =
      XXH3_128bits_withSeed(text.data(), text.size(), seed);
  return {{static_cast<uint32_t>(hash.low64),
           static_cast<uint32_t>(hash.low64 >> 32),
           static_cast<uint32_t>(hash.high64)}};
}

Fingerprint Fingerprint::OfPair(std::string_view first,
                                std::string_view second) {
  const Fingerprint halves[] = {Of(first), Of(second)};
  return Of(ObjectBytes(halves));
}

absl::StatusOr<FingerprintMap> FingerprintMap::Create(Workspace& workspace,
                                                      size_t capacity,
                                                      uint64_t max_bytes) {
  FingerprintMap map;
  WEFT_ASSIGN_OR_RETURN(map.slots_, PagedArray<Slot>::Create(
                                        workspace, capacity + capacity / 2 + 1,
                                        max_bytes, Access::kScattered));
  return map;
}

void FingerprintMap::Set(const Fingerprint& key, uint32_t value) {
  Slot& slot = slots_.Mutable(PlaceOf(key));
  size_ += slot.value_plus_one == 0 ? 1 : 0;
  slot = {key, value + 1};
}

std::optional<uint32_t> FingerprintMap::Find(const Fingerprint& key) {
  const uint32_t stored = slots_.Get(PlaceOf(key)).value_plus_one;
  return stored == 0 ? std::nullopt : std::optional(stored - 1);
}

size_t FingerprintMap::PlaceOf(const Fingerprint& key) {
  const uint64_t hash = uint64_t{key.words[0]} << 32 | key.words[1];
  for (size_t at = __uint128_t{hash} * slots_.size() >> 64;;
       at = at + 1 < slots_.size() ? at + 1 : 0) {
    const Slot slot = slots_.Get(at);
    if (slot.value_plus_one == 0 || slot.key == key) return at;
  }
}

}  // namespace weft
