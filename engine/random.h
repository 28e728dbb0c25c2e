// Random numbers that are the same on every machine and in any order of use.

#ifndef WEFT_ENGINE_RANDOM_H_
#define WEFT_ENGINE_RANDOM_H_

#include <cstdint>
#include <span>
#include <utility>

namespace weft {

// The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
constexpr uint64_t Mix(uint64_t bits) {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

// Cheap to make, so each vertex or start can have a stream of its own.
class Random {
 public:
  explicit Random(uint64_t seed, uint64_t stream = 0)
      : state_(Mix(Mix(seed + kGamma) + stream)) {}

  uint64_t Bits() { return Mix(state_ += kGamma); }
  // In [0, 1).
  double Uniform() {
    return static_cast<double>(static_cast<int64_t>(Bits() >> 11)) * 0x1p-53;
  }
  uint64_t Below(uint64_t bound) { return __uint128_t{Bits()} * bound >> 64; }

 private:
  static constexpr uint64_t kGamma = 0x9E3779B97F4A7C15;

  uint64_t state_;
};

// Puts the items in a random order.
template <typename T>
void ShuffleAll(std::span<T> items, Random random) {
  for (size_t i = items.size(); i > 1; --i)
    std::swap(items[i - 1], items[random.Below(i)]);
}

}  // namespace weft

#endif  // WEFT_ENGINE_RANDOM_H_
