// The vocabulary that every layer shares: sides, edges and index ranges.

#ifndef WEFT_IO_GRAPH_H_
#define WEFT_IO_GRAPH_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace weft {

enum class Side : uint8_t { kLeft, kRight };

inline constexpr std::array<Side, 2> kSides = {Side::kLeft, Side::kRight};

constexpr Side Other(Side side) {
  return side == Side::kLeft ? Side::kRight : Side::kLeft;
}

constexpr const char* SideName(Side side) {
  return side == Side::kLeft ? "left" : "right";
}

// The inverse of SideName(). Any name but "right" is the left side.
constexpr Side SideNamed(std::string_view name) {
  return name == SideName(Side::kRight) ? Side::kRight : Side::kLeft;
}

template <typename T>
struct PerSide {
  T left{};
  T right{};

  bool operator==(const PerSide&) const = default;

  T& operator[](Side side) { return side == Side::kLeft ? left : right; }
  const T& operator[](Side side) const {
    return side == Side::kLeft ? left : right;
  }
};

// An edge between numbered vertices.
struct Edge {
  uint32_t row;
  uint32_t column;
  float weight;

  bool operator==(const Edge&) const = default;
};

// Vertex numbers are 32 bits wide, and the largest is kept as a sentinel.
inline constexpr uint64_t kMaxVertices = 0xFFFFFFFE;
inline constexpr size_t kMaxIdBytes = 16384;

// Inside these limits no degree-scaled float32 product overflows.
inline constexpr double kMinWeight = 1e-30;
inline constexpr double kMaxWeight = 1e30;
// No store holds more. It allows for kMaxWeight's rounding up to a float.
inline constexpr double kMaxStoredWeight = kMaxWeight * (1 + 0x1p-23);

// What repeats of one edge come to: their sum, the largest, or a weight of 1.
enum class Duplicates : uint8_t { kSum, kMax, kOnce };

// The label of a vertex that is in no cluster.
inline constexpr int32_t kNoCluster = -1;
// The label of a vertex that a table of labels does not have.
inline constexpr int32_t kUnlisted = -2;

// The indices from `begin` up to, but without, `end`.
struct Range {
  size_t begin = 0;
  size_t end = 0;

  size_t size() const { return end - begin; }
  bool contains(size_t index) const { return begin <= index && index < end; }
};

constexpr size_t CeilDiv(size_t n, size_t divisor) {
  return (n + divisor - 1) / divisor;
}

constexpr size_t RoundUp(size_t n, size_t multiple) {
  return CeilDiv(n, multiple) * multiple;
}

// The range of at most `size` indices that starts at `begin` and stops at
// `limit`.
constexpr Range Slice(size_t begin, size_t size, size_t limit) {
  return {begin, std::min(begin + size, limit)};
}

}  // namespace weft

#endif  // WEFT_IO_GRAPH_H_
