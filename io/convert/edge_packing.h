// Edges as integers of as few bits as a set of them needs.

#ifndef WEFT_IO_CONVERT_EDGE_PACKING_H_
#define WEFT_IO_CONVERT_EDGE_PACKING_H_

#include <bit>
#include <cstdint>
#include <span>

#include "io/graph.h"

namespace weft {

// Keeps only the bits in which the edges differ. The integers are in the order
// of row, column and weight, so they also serve as sort keys.
class EdgePacking {
 public:
  EdgePacking() = default;
  // There is at least one edge. Of the rows, only the bits in `row_mask` are
  // kept.
  explicit EdgePacking(std::span<const Edge> edges,
                       uint32_t row_mask = UINT32_MAX);

  size_t bits() const { return row_.end(); }
  // Whether `Word` below may be uint64_t. Otherwise it is __uint128_t.
  bool is_narrow() const { return bits() < 64; }

  template <typename Word>
  Word Pack(const Edge& edge) const {
    return row_.Pack<Word>(edge.row) | column_.Pack<uint64_t>(edge.column) |
           weight_.Pack<uint64_t>(std::bit_cast<uint32_t>(edge.weight));
  }
  // Ignores all above the lowest bits().
  template <typename Word>
  Edge Unpack(Word word) const {
    const auto low = static_cast<uint64_t>(word);
    return {row_.Unpack(word), column_.Unpack(low),
            std::bit_cast<float>(weight_.Unpack(low))};
  }

 private:
  struct Field {
    uint32_t end() const { return position + std::popcount(mask); }
    // One rotation does the work of two shifts.
    int turn() const { return static_cast<int>(position - dropped) & 63; }
    template <typename Word>
    Word Pack(uint32_t value) const {
      if constexpr (sizeof(Word) == sizeof(uint64_t))
        return std::rotl(uint64_t{value & mask}, turn());
      return Word{(value & mask) >> dropped} << position;
    }
    template <typename Word>
    uint32_t Unpack(Word word) const {
      if constexpr (sizeof(Word) == sizeof(uint64_t))
        return (std::rotr(word, turn()) & mask) | shared;
      return (static_cast<uint32_t>(word >> position) << dropped & mask) |
             shared;
    }

    uint32_t mask = 0;     // The run of bits that is kept.
    uint32_t shared = 0;   // The other bits, which all edges have in common.
    uint32_t dropped = 0;  // How many lie under the run.
    uint32_t position = 0;
  };

  Field row_;
  Field column_;
  Field weight_;
};

// A frame is a run of packed edges, mostly 3 to 8 bytes each, after this
// header.
struct FrameHeader {
  size_t edge_bytes() const { return CeilDiv(packing.bits(), 8); }
  size_t body_bytes() const { return edges * edge_bytes(); }

  uint32_t edges = 0;
  EdgePacking packing;
};

// Packing and unpacking touch so many bytes past a frame's end.
inline constexpr size_t kFrameSlack = sizeof(__uint128_t);

constexpr size_t FrameRoom(size_t edges) {
  return sizeof(FrameHeader) + edges * sizeof(Edge) + kFrameSlack;
}

// `out` has FrameRoom() bytes. Returns how many the frame takes.
size_t PackFrame(std::span<const Edge> edges, char* out,
                 uint32_t row_mask = UINT32_MAX);
// The same without the header, for some or all of the edges that its packing
// was made for.
void PackBody(const FrameHeader& header, const Edge* edges, char* out);
void UnpackFrame(const FrameHeader& header, const char* body, Edge* out);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_PACKING_H_
