#include "io/store/tile_codec.h"

#include <algorithm>
#include <cstring>
#include <functional>

#include "io/graph.h"
#include "io/store/plane_kernels.h"

namespace weft {
namespace {

// The first byte of a tile is the number of planes that its weights take.
constexpr char kByteWeights = 1;
constexpr char kFloatWeights = 4;

uint16_t Row(uint64_t edge) { return edge >> 48; }
uint16_t ColumnInTile(uint64_t edge) { return edge >> 32; }
float Weight(uint64_t edge) {
  return std::bit_cast<float>(static_cast<uint32_t>(edge));
}

// Without branches, so that it is vectorised.
bool HaveByteWeights(std::span<const uint64_t> edges) {
  // A sum with this has no bits after the point.
  constexpr float kRounder = 0x1p23;
  constexpr auto kLargest = std::bit_cast<int32_t>(255.0F);
  int misfits = 0;
  for (const uint64_t edge : edges) {
    const float weight = Weight(edge);
    misfits |= static_cast<int>(weight + kRounder - kRounder != weight) |
               static_cast<int>(static_cast<int32_t>(edge) > kLargest);
  }
  return misfits == 0;
}

// Calls `visit(gap from the previous segment's row, length)`.
template <typename Visit>
void ForEachSegment(std::span<const uint64_t> edges, Visit visit) {
  uint16_t previous = 0;
  for (size_t begin = 0, end = 0; begin < edges.size(); begin = end) {
    const uint16_t row = Row(edges[begin]);
    while (end < edges.size() && Row(edges[end]) == row) ++end;
    visit(row - previous, end - begin);
    previous = row;
  }
}

}  // namespace

absl::StatusOr<TileEncoder> TileEncoder::Create(MemoryLedger& ledger,
                                                size_t max_edges) {
  TileEncoder encoder;
  WEFT_ASSIGN_OR_RETURN(encoder.reservation_,
                        ledger.Reserve(PlaneEncoder::kFootprint + kSegmentBytes,
                                       "encoding tiles"));
  WEFT_ASSIGN_OR_RETURN(
      encoder.plane_,
      Buffer<uint8_t>::Allocate(ledger, max_edges, "encoding tiles"));
  return encoder;
}

TileEncoder::Encoded TileEncoder::Encode(std::span<const uint64_t> edges,
                                         char* out) {
  char* const start = out;
  // Stores the low `planes` bytes of value(0) to value(count - 1).
  const auto encode = [&](size_t count, int planes, auto value) {
    uint8_t* const plane = plane_.data();
    for (int shift = 0; shift < 8 * planes; shift += 8) {
      // The first is apart, so that the loop has no case for it.
      plane[0] = static_cast<uint32_t>(value(0)) >> shift;
      for (size_t i = 1; i < count; ++i)
        plane[i] = static_cast<uint32_t>(value(i)) >> shift;
      out = planes_.Encode({plane, count}, out);
    }
  };

  row_gaps_.clear();
  lengths_.clear();
  ForEachSegment(edges, [&](uint16_t gap, uint16_t length) {
    row_gaps_.push_back(gap);
    lengths_.push_back(length);
  });
  const bool byte_weights = HaveByteWeights(edges);

  *out++ = byte_weights ? kByteWeights : kFloatWeights;
  encode(row_gaps_.size(), 2, [&](size_t i) { return row_gaps_[i]; });
  encode(lengths_.size(), 2, [&](size_t i) { return lengths_[i]; });
  // Gaps run on across rows, modulo 2^16, so one prefix sum undoes them.
  encode(edges.size(), 2, [edges](size_t i) {
    return ColumnInTile(edges[i]) - (i == 0 ? 0 : ColumnInTile(edges[i - 1]));
  });
  if (byte_weights) {
    encode(edges.size(), 1, [edges](size_t i) {
      return static_cast<int32_t>(Weight(edges[i]));
    });
  } else {
    encode(edges.size(), 4, [edges](size_t i) { return edges[i]; });
  }
  return {static_cast<size_t>(out - start), lengths_.size()};
}

absl::StatusOr<TileDecoder> TileDecoder::Create(MemoryLedger& ledger,
                                                size_t max_edges) {
  TileDecoder decoder;
  WEFT_ASSIGN_OR_RETURN(
      decoder.reservation_,
      ledger.Reserve(PlaneDecoder::kFootprint, "decoding tiles"));
  WEFT_ASSIGN_OR_RETURN(decoder.room_, Buffer<uint8_t>::Allocate(
                                           ledger, 2 * max_edges,
                                           "decoding tiles", Fill::kAnything));
  return decoder;
}

bool TileDecoder::Decode(std::string_view input, size_t rows, size_t columns,
                         Tile& tile) {
  if (tile.segments == 0 || tile.segments > tile.edges ||
      2 * tile.edges > room_.size() || input.empty())
    return false;
  const char weight_planes = input.front();
  input.remove_prefix(1);
  return DecodeSegments(input, rows, tile) &&
         DecodeColumns(input, columns, tile) &&
         DecodeWeights(input, weight_planes, tile) && input.empty();
}

TileDecoder::Halves TileDecoder::DecodeHalves(std::string_view& input,
                                              size_t count) {
  const uint8_t* const low = planes_.Decode(input, {room_.data(), count});
  if (low == nullptr) return {};
  return {low, planes_.Decode(input, {room_.data() + count, count})};
}

bool TileDecoder::DecodeSegments(std::string_view& input, size_t rows,
                                 const Tile& tile) {
  const Halves gaps = DecodeHalves(input, tile.segments);
  if (gaps.high == nullptr ||
      SumGaps(gaps.low, gaps.high, tile.segments, tile.rows) >= rows)
    return false;

  const Halves lengths = DecodeHalves(input, tile.segments);
  if (lengths.high == nullptr) return false;
  uint64_t edges = 0;
  for (size_t i = 0; i < tile.segments; ++i)
    edges += tile.lengths[i] = lengths.low[i] | lengths.high[i] << 8;
  return edges == tile.edges;
}

bool TileDecoder::DecodeColumns(std::string_view& input, size_t columns,
                                const Tile& tile) {
  const Halves gaps = DecodeHalves(input, tile.edges);
  return gaps.high != nullptr &&
         SumGaps(gaps.low, gaps.high, tile.edges, tile.columns) < columns;
}

bool TileDecoder::DecodeWeights(std::string_view& input, char planes,
                                Tile& tile) {
  if (planes == kByteWeights) {
    uint8_t* const room = tile.counts != nullptr ? tile.counts : room_.data();
    const uint8_t* const bytes = planes_.Decode(input, {room, tile.edges});
    if (bytes == nullptr) return false;
    if (tile.counts == nullptr) {
      WidenBytes(bytes, tile.edges, tile.weights);
    } else {
      if (bytes != room) std::copy_n(bytes, tile.edges, room);
      tile.weights = nullptr;
    }
    return true;
  }
  if (planes != kFloatWeights) return false;
  tile.counts = nullptr;
  for (const size_t offset : {0, 2}) {
    const Halves half = DecodeHalves(input, tile.edges);
    if (half.high == nullptr) return false;
    char* const out = reinterpret_cast<char*>(tile.weights) + offset;
    for (size_t i = 0, count = tile.edges; i < count; ++i) {
      const uint16_t value = half.low[i] | half.high[i] << 8;
      std::memcpy(out + i * sizeof(float), &value, sizeof value);
    }
  }
  return true;
}

bool IsWellFormed(const Tile& tile) {
  // Read as integers, the allowed weights run from 1 to this.
  constexpr auto kLargest =
      std::bit_cast<uint32_t>(static_cast<float>(kMaxStoredWeight));
  uint32_t misfits = 0;
  for (const float weight : std::span(tile.weights, tile.edges))
    misfits |=
        static_cast<uint32_t>(std::bit_cast<uint32_t>(weight) - 1 >= kLargest);
  const std::span rows(tile.rows, tile.segments);
  return misfits == 0 &&
         std::ranges::adjacent_find(rows, std::greater_equal()) == rows.end();
}

}  // namespace weft
