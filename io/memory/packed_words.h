// Arrays of 32-bit values, in as few bits each as their range needs.

#ifndef WEFT_IO_MEMORY_PACKED_WORDS_H_
#define WEFT_IO_MEMORY_PACKED_WORDS_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>

#include "io/graph.h"

namespace weft {

// A view of a packed array. A value is kept as its distance from the least,
// without the low bits that all values share, so equal values take no room.
// Floats are packed by their bits, which suits small whole numbers.
class PackedWords {
 public:
  // Packing and reading touch so many bytes past an array's end.
  static constexpr size_t kSlack = sizeof(uint64_t);

  // The most that an array of `count` values takes, with the slack.
  static constexpr size_t Room(size_t count) {
    return sizeof(Header) + count * sizeof(uint32_t) + kSlack;
  }

  // Packs `value(i)` for each i under `count` at `out`, and returns the end.
  template <typename Value>
  static char* Pack(size_t count, Value value, char* out) {
    const auto word = [&](size_t i) {
      return std::bit_cast<uint32_t>(value(i));
    };
    const uint32_t first = count == 0 ? 0 : word(0);
    uint32_t least = first;
    uint32_t most = first;
    uint32_t varying = 0;
    for (size_t i = 0; i < count; ++i) {
      least = std::min(least, word(i));
      most = std::max(most, word(i));
      varying |= word(i) ^ first;
    }
    const uint32_t shift = std::countr_zero(varying) % 32;
    const uint32_t bits = std::bit_width((most - least) >> shift);
    const Header header = {least, static_cast<uint16_t>(shift),
                           static_cast<uint16_t>(bits)};
    std::memcpy(out, &header, sizeof header);
    out += sizeof header;
    if (bits == 0) return out;
    uint64_t pending = 0;
    uint32_t filled = 0;
    for (size_t i = 0; i < count; ++i) {
      pending |= uint64_t{(word(i) - least) >> shift} << filled;
      std::memcpy(out, &pending, sizeof pending);
      filled += bits;
      out += filled / 8;
      pending >>= filled & ~7U;
      filled %= 8;
    }
    return out + (filled > 0 ? 1 : 0);
  }

  PackedWords() = default;
  // Views the `count` values at `in`, and moves `in` past them.
  PackedWords(const char*& in, size_t count) : data_(in + sizeof(Header)) {
    Header header{};
    std::memcpy(&header, in, sizeof header);
    bits_ = header.bits;
    mask_ = static_cast<uint32_t>((uint64_t{1} << bits_) - 1);
    unit_ = uint32_t{1} << header.shift;
    least_ = header.least;
    in = data_ + CeilDiv(count * bits_, 8);
  }

  bool is_constant() const { return bits_ == 0; }

  template <typename T = uint32_t>
  T Get(size_t i) const {
    uint64_t word = 0;
    std::memcpy(&word, data_ + i * bits_ / 8, sizeof word);
    const auto distance = static_cast<uint32_t>(word >> i * bits_ % 8) & mask_;
    return std::bit_cast<T>(least_ + distance * unit_);
  }

 private:
  struct Header {
    uint32_t least;
    uint16_t shift;
    uint16_t bits;
  };

  const char* data_ = nullptr;
  size_t bits_ = 0;
  uint32_t mask_ = 0;
  uint32_t unit_ = 0;
  uint32_t least_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_PACKED_WORDS_H_
