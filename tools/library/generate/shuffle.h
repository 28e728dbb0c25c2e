#ifndef WEFT_TOOLS_LIBRARY_GENERATE_SHUFFLE_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_SHUFFLE_H_

#include <bit>
#include <cstdint>

#include "engine/random.h"

namespace weft {

// A random permutation of 0 to size - 1 that takes no memory: a bijection on
// the next power of two, applied until the result is in range.
class Shuffle {
 public:
  Shuffle(uint64_t size, Random random)
      : size_(size),
        mask_(std::bit_ceil(size) - 1),
        shift_(std::bit_width(mask_) / 2 + 1) {
    for (uint64_t& key : keys_) key = random.Bits();
  }

  uint64_t operator()(uint64_t index) const {
    do {
      for (const uint64_t key : keys_) {
        index = (index * (key | 1) + (key >> 32)) & mask_;
        index ^= index >> shift_;
      }
    } while (index >= size_);
    return index;
  }

 private:
  uint64_t size_;
  uint64_t mask_;
  uint64_t shift_;
  uint64_t keys_[3] = {};
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_SHUFFLE_H_
