#include "io/store/plane_codec.h"

#include <algorithm>
#include <cstring>
#include <new>

namespace weft {
namespace {

enum Coding : char { kConstant = 0, kPlain = 1, kZstd = 2 };

// Every pass pays for decompression, so zstd has to save a quarter.
size_t LargestWorthwhile(size_t size) { return size - size / 4; }

}  // namespace

PlaneEncoder::PlaneEncoder() : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!context_) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
  // Short matches in a plane are chance, and decode slower than literals.
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_minMatch, 7);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_hashLog, 6);
}

char* PlaneEncoder::Encode(std::span<const uint8_t> plane, char* out) {
  if (std::equal(plane.begin() + 1, plane.end(), plane.begin())) {
    *out++ = kConstant;
    *out++ = static_cast<char>(plane.front());
    return out;
  }
  // zstd fails if the result does not fit, and then the plane stays as it is.
  const size_t size =
      ZSTD_compress2(context_.get(), out + 1, LargestWorthwhile(plane.size()),
                     plane.data(), plane.size());
  if (ZSTD_isError(size) == 0) {
    *out = kZstd;
    return out + 1 + size;
  }
  *out++ = kPlain;
  return std::copy(plane.begin(), plane.end(), out);
}

PlaneDecoder::PlaneDecoder() : context_(ZSTD_createDCtx(), ZSTD_freeDCtx) {
  if (!context_) throw std::bad_alloc();
}

const uint8_t* PlaneDecoder::Decode(std::string_view& input,
                                    std::span<uint8_t> room) {
  if (input.size() < 2) return nullptr;
  const char coding = input.front();
  input.remove_prefix(1);
  const auto* const bytes = reinterpret_cast<const uint8_t*>(input.data());
  switch (coding) {
    case kConstant:
      std::memset(room.data(), *bytes, room.size());
      input.remove_prefix(1);
      return room.data();
    case kPlain:
      if (input.size() < room.size()) return nullptr;
      input.remove_prefix(room.size());
      return bytes;
    case kZstd: {
      const size_t size = ZSTD_findFrameCompressedSize(bytes, input.size());
      if (ZSTD_isError(size) != 0 ||
          ZSTD_decompressDCtx(context_.get(), room.data(), room.size(), bytes,
                              size) != room.size()) {
        return nullptr;
      }
      input.remove_prefix(size);
      return room.data();
    }
    default:
      return nullptr;
  }
}

}  // namespace weft
