// A plane is one byte taken from each value of an array. Each plane is stored
// in the way that suits it: as a constant, as a constant with exceptions, as it
// is, or under zstd.

#ifndef WEFT_IO_STORE_PLANE_CODEC_H_
#define WEFT_IO_STORE_PLANE_CODEC_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "zstd.h"

#include "io/memory/byte_size.h"

namespace weft {

// A stored plane is at most this much longer than the plane.
inline constexpr size_t kPlaneOverhead = 1;

class PlaneCache;

class PlaneEncoder {
 public:
  static constexpr uint64_t kFootprint = kMiB;

  PlaneEncoder();

  // Stores a plane that is not empty at `out`, and returns the end.
  char* Encode(std::span<const uint8_t> plane, char* out);

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_;
};

class PlaneDecoder {
 public:
  static constexpr uint64_t kFootprint = 256 * kKiB;

  // `cache` may be null. Later inputs must stay where they are while it lives.
  void KeepIn(PlaneCache* cache) { cache_ = cache; }

  // Takes one plane of `room.size()` bytes off the front of `input`. Returns
  // its bytes, which lie in `input`, `room` or the cache, or null if it is
  // malformed.
  const uint8_t* Decode(std::string_view& input, std::span<uint8_t> room);

 private:
  const uint8_t* Decompress(std::string_view& input, std::span<uint8_t> room);

  // Made when it is first needed, because cached planes need none.
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_ = {
      nullptr, ZSTD_freeDCtx};
  PlaneCache* cache_ = nullptr;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_PLANE_CODEC_H_
