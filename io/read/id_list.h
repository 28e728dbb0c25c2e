// Ids in the form that a dictionary looks up fastest.

#ifndef WEFT_IO_READ_ID_LIST_H_
#define WEFT_IO_READ_ID_LIST_H_

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/byte_lanes.h"

namespace weft {

// Each id is a 64-bit key that is never 0. A key holds a whole number of up
// to sixteen digits, or else an id of up to eight bytes, so those need no text.
// For any other id it is a hash, and the text is kept beside it.
class IdList {
 public:
  // `id` is not empty, has no NUL byte, and is at most kMaxIdBytes long.
  void Add(std::string_view id) {
    key_bits_ |=
        keys_.emplace_back(id.size() <= 8 ? ShortKey(id) : LongKey(id));
  }
  // As Add() of the digits of `integer(i)`, for each i under `count`.
  template <typename Integer>
  void AddIntegers(size_t count, Integer integer) {
    keys_.resize(keys_.size() + count);
    uint64_t* const keys = keys_.data() + keys_.size() - count;
    uint64_t bits = key_bits_;
    for (size_t i = 0; i < count; ++i) bits |= keys[i] = IntegerKey(integer(i));
    key_bits_ = bits;
  }
  static bool TakesAsInteger(int64_t id) {
    return id > 0 && id < 10'000'000'000'000'000;
  }
  void Clear() {
    keys_.clear();
    key_bits_ = 0;
    texts_.clear();
  }

  const std::vector<uint64_t>& keys() const { return keys_; }
  // A number above every id, if all are integers. Otherwise it is at least
  // 2^55.
  uint64_t integer_bound() const { return std::rotr(key_bits_, kTagBits); }

  // The texts of the hashed ids, in order. TextAt() reads one. An empty text
  // stands for the id just before it.
  const std::string& texts() const { return texts_; }

  static bool IsShort(uint64_t key) { return (key & 0xFF) != 0; }
  static bool IsHashed(uint64_t key) { return (key & kTagMask) == kHashTag; }
  // For a key that IsInteger().
  static uint64_t Integer(uint64_t key) { return (key >> kTagBits) - 1; }
  static bool IsInteger(uint64_t key) { return (key & kTagMask) == 0; }
  // The id of a key that is not hashed. It may lie in `room`.
  static std::string_view Spell(uint64_t key, char (&room)[16]);

  // Spells the ids of a list one after another.
  class Speller {
   public:
    explicit Speller(const IdList& ids)
        : key_(ids.keys_.data()), text_(ids.texts_.data()) {}
    // It lasts until the next call.
    std::string_view Next();

   private:
    const uint64_t* key_;
    const char* text_;
    std::string_view last_text_;
    char room_[16] = {};
  };

  // A text is a 16-bit length and the bytes.
  static constexpr size_t kLengthBytes = sizeof(uint16_t);
  static std::string_view TextAt(const char* text) {
    uint16_t size = 0;
    std::memcpy(&size, text, sizeof size);
    return {text + kLengthBytes, size};
  }

 private:
  static constexpr int kTagBits = 9;
  static constexpr uint64_t kTagMask = (1 << kTagBits) - 1;
  static constexpr uint64_t kHashTag = 0x100;

  static uint64_t IntegerKey(uint64_t integer) {
    return (integer + 1) << kTagBits;
  }

  // Reads up to eight digits side by side.
  static uint64_t ShortKey(std::string_view id) {
    constexpr uint64_t kOnes = 0x0101010101010101;
    const uint64_t bytes = InOneWord(id);
    const uint64_t digits = (bytes ^ kOnes * '0') << (64 - 8 * id.size());
    if ((((digits + kOnes * 0x76) | digits) & kOnes * 0x80) != 0 ||
        (id.front() == '0' && id.size() > 1))
      return bytes;
    return IntegerKey(ValueOfDigits(digits));
  }
  static uint64_t InOneWord(std::string_view id) {
    const size_t size = id.size();
    if (size < 4) {
      const auto byte = [id](size_t i) {
        return uint64_t{static_cast<uint8_t>(id[i])} << 8 * i;
      };
      return byte(0) | byte(size / 2) | byte(size - 1);
    }
    uint32_t head = 0;
    uint32_t tail = 0;
    std::memcpy(&head, id.data(), 4);
    std::memcpy(&tail, id.data() + size - 4, 4);
    return head | uint64_t{tail} << 8 * (size - 4);
  }
  uint64_t LongKey(std::string_view id);

  std::vector<uint64_t> keys_;
  uint64_t key_bits_ = 0;  // The bitwise or of all keys.
  std::string texts_;
  size_t last_text_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_READ_ID_LIST_H_
