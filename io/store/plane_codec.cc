#include "io/store/plane_codec.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <new>
#include <utility>

#include "io/read/byte_lanes.h"
#include "io/store/plane_cache.h"

namespace weft {
namespace {

enum Coding : char { kConstant = 0, kPlain = 1, kZstd = 2, kSparse = 3 };

// Every pass pays for decompression, so zstd has to save a quarter.
size_t LargestWorthwhile(size_t size) { return size - size / 4; }

// Exceptions take about twice the space that zstd would, and a tenth of its
// time.
size_t MostExceptions(size_t size) { return size / 8; }

struct Exception {
  uint8_t step;  // From the previous one, or from the start.
  uint8_t value;
};

constexpr size_t kLongestStep = 255;
constexpr size_t kSparseHeaderBytes = 2 + sizeof(uint32_t);

constexpr size_t kMaskBytes = 64;

// A bit for each of the first kMaskBytes, set if the byte is not `usual`.
uint64_t UnusualMask(std::span<const uint8_t> bytes, uint8_t usual) {
  uint64_t mask = 0;
  if (bytes.size() < kMaskBytes) {
    for (size_t i = 0; i < bytes.size(); ++i)
      mask |= uint64_t{bytes[i] != usual} << i;
    return mask;
  }
  for (size_t i = 0; i < kMaskBytes; i += ByteLanes::kCount)
    mask |= ByteLanes(&bytes[i]).Matches(static_cast<char>(usual)) << i;
  return ~mask;
}

// Returns null if there are too many exceptions.
char* EncodeSparse(std::span<const uint8_t> plane, char* out) {
  if (plane.size() < 4 * kSparseHeaderBytes) return nullptr;
  // Gaps have high bytes of 0, and most weights and lengths are 1.
  size_t not_zero = 0;
  for (size_t i = 0; 2 * not_zero < plane.size() && i < plane.size();
       i += kMaskBytes)
    not_zero += std::popcount(UnusualMask(plane.subspan(i), 0));
  const uint8_t usual = 2 * not_zero < plane.size() ? 0 : 1;

  auto* const exceptions =
      reinterpret_cast<Exception*>(out + kSparseHeaderBytes);
  const size_t most = MostExceptions(plane.size());
  uint32_t count = 0;
  size_t last = 0;
  // Adds usual values until `position` is within one step.
  const auto approach = [&](size_t position) {
    for (; position - last > kLongestStep; last += kLongestStep)
      exceptions[count++] = {kLongestStep, usual};
  };
  for (size_t first = 0; first < plane.size(); first += kMaskBytes) {
    for (uint64_t mask = UnusualMask(plane.subspan(first), usual); mask != 0;
         mask &= mask - 1) {
      const size_t i = first + std::countr_zero(mask);
      approach(i);
      exceptions[count++] = {static_cast<uint8_t>(i - std::exchange(last, i)),
                             plane[i]};
      if (count > most) return nullptr;
    }
  }
  approach(plane.size());
  if (count > most) return nullptr;
  out[0] = kSparse;
  out[1] = static_cast<char>(usual);
  std::memcpy(out + 2, &count, sizeof count);
  return reinterpret_cast<char*>(exceptions + count);
}

bool DecodeSparse(std::string_view& input, std::span<uint8_t> plane) {
  uint32_t count = 0;
  if (input.size() < 1 + sizeof count) return false;
  std::memset(plane.data(), input.front(), plane.size());
  std::memcpy(&count, input.data() + 1, sizeof count);
  input.remove_prefix(1 + sizeof count);
  if (input.size() < count * sizeof(Exception)) return false;
  size_t at = 0;
  for (const Exception exception :
       std::span(reinterpret_cast<const Exception*>(input.data()), count)) {
    at += exception.step;
    if (at >= plane.size()) return false;
    plane[at] = exception.value;
  }
  input.remove_prefix(count * sizeof(Exception));
  return true;
}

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
  if (char* const end = EncodeSparse(plane, out)) return end;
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
    case kSparse:
      return DecodeSparse(input, room) ? room.data() : nullptr;
    case kZstd:
      return Decompress(input, room);
    default:
      return nullptr;
  }
}

const uint8_t* PlaneDecoder::Decompress(std::string_view& input,
                                        std::span<uint8_t> room) {
  const char* const frame = input.data();
  const size_t size = ZSTD_findFrameCompressedSize(frame, input.size());
  if (ZSTD_isError(size) != 0) return nullptr;
  input.remove_prefix(size);
  uint8_t* allotted = nullptr;
  if (cache_ != nullptr) {
    if (const uint8_t* const kept = cache_->Find(frame, room.size()))
      return kept;
    allotted = cache_->Allot(room.size());
  }
  if (allotted != nullptr) room = {allotted, room.size()};
  if (!context_) context_.reset(ZSTD_createDCtx());
  if (!context_) throw std::bad_alloc();
  if (ZSTD_decompressDCtx(context_.get(), room.data(), room.size(), frame,
                          size) != room.size())
    return nullptr;
  if (allotted != nullptr) cache_->Keep(frame, room);
  return room.data();
}

}  // namespace weft
