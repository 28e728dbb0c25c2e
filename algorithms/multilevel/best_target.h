// Chooses where a node goes.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_BEST_TARGET_H_
#define WEFT_ALGORITHMS_MULTILEVEL_BEST_TARGET_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace weft {

// Masks the bits, because GCC turns a product with the condition into a branch
// that cannot be predicted.
template <typename T>
T ZeroUnless(bool condition, T value) {
  using Bits = std::conditional_t<sizeof(T) == 4, uint32_t, uint64_t>;
  return std::bit_cast<T>(std::bit_cast<Bits>(value) &
                          -static_cast<Bits>(condition));
}

// Keeps the target with the highest positive gain. Each gain is first lowered
// by a random share of at most `noise`, which breaks ties or lets near-ties
// vary.
class BestTarget {
 public:
  BestTarget(uint64_t salt, double noise)
      : salt_(static_cast<uint32_t>(salt * 0x9E3779B97F4A7C15 >> 32) | 1),
        noise_(noise * 0x1p-32) {}

  // It takes no branch, because none could be predicted.
  void Offer(int32_t target, double weight, double gain) {
    const uint32_t draw =
        (static_cast<uint32_t>(target) + salt_) * salt_ * 0x85EBCA6B;
    // Positive doubles compare as their bits do.
    const auto merit = std::bit_cast<int64_t>(gain * (1 - noise_ * draw));
    const uint64_t choice =
        uint64_t{std::bit_cast<uint32_t>(static_cast<float>(weight))} << 32 |
        static_cast<uint32_t>(target);
    const uint64_t take = -static_cast<uint64_t>(merit > merit_);
    choice_ ^= (choice_ ^ choice) & take;
    merit_ = std::max(merit_, merit);
  }

  bool found() const { return merit_ > 0; }
  int32_t target() const { return static_cast<int32_t>(choice_); }
  float weight() const {
    return std::bit_cast<float>(static_cast<uint32_t>(choice_ >> 32));
  }

 private:
  uint32_t salt_;
  double noise_;
  int64_t merit_ = 0;
  uint64_t choice_ = 0;  // The weight to the target, then the target.
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_BEST_TARGET_H_
