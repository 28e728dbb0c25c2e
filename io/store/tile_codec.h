// A tile on disk: gaps between rows, lengths, gaps between columns and weights,
// each split into byte planes.

#ifndef WEFT_IO_STORE_TILE_CODEC_H_
#define WEFT_IO_STORE_TILE_CODEC_H_

#include <bit>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "io/memory/buffer.h"
#include "io/store/layout.h"
#include "io/store/plane_codec.h"
#include "io/store/tile.h"

namespace weft {

// An edge of a tile, packed so that numeric order is the order in the tile.
constexpr uint64_t PackTileEdge(uint16_t row, uint16_t column, float weight) {
  return uint64_t{row} << 48 | uint64_t{column} << 32 |
         std::bit_cast<uint32_t>(weight);
}

// No tile takes more than kMaxTileBytesPerEdge * edges + kMaxTileOverhead.
inline constexpr size_t kMaxTileBytesPerEdge = 10;
inline constexpr size_t kMaxTileOverhead = 1 + 10 * kPlaneOverhead;

class TileEncoder {
 public:
  struct Encoded {
    size_t bytes;
    size_t segments;
  };

  static uint64_t Footprint(size_t max_edges) {
    return max_edges + PlaneEncoder::kFootprint + kSegmentBytes;
  }
  static absl::StatusOr<TileEncoder> Create(MemoryLedger& ledger,
                                            size_t max_edges);

  // `edges` come from PackTileEdge(), sorted, and there is at least one.
  Encoded Encode(std::span<const uint64_t> edges, char* out);

 private:
  static constexpr uint64_t kSegmentBytes =
      kMaxBlockRows * 2 * sizeof(uint16_t);

  Reservation reservation_;
  PlaneEncoder planes_;
  Buffer<uint8_t> plane_;
  std::vector<uint16_t> row_gaps_;
  std::vector<uint16_t> lengths_;
};

class TileDecoder {
 public:
  static uint64_t Footprint(size_t max_edges) {
    return 2 * max_edges + PlaneDecoder::kFootprint;
  }
  static absl::StatusOr<TileDecoder> Create(MemoryLedger& ledger,
                                            size_t max_edges);

  // See PlaneDecoder::KeepIn().
  void KeepPlanesIn(PlaneCache* cache) { planes_.KeepIn(cache); }

  // Fills the arrays of `tile`, whose sizes the caller has set. If it has both
  // `weights` and `counts`, the one that the tile was not stored as is cleared.
  // Safe on any input: false unless it is such a tile, inside `rows` by
  // `columns`.
  bool Decode(std::string_view input, size_t rows, size_t columns, Tile& tile);

 private:
  struct Halves {
    const uint8_t* low;
    const uint8_t* high;
  };

  // Takes two planes off `input`. `high` is null if either is malformed.
  Halves DecodeHalves(std::string_view& input, size_t count);
  bool DecodeSegments(std::string_view& input, size_t rows, const Tile& tile);
  bool DecodeColumns(std::string_view& input, size_t columns, const Tile& tile);
  bool DecodeWeights(std::string_view& input, char planes, Tile& tile);

  Reservation reservation_;
  PlaneDecoder planes_;
  Buffer<uint8_t> room_;
};

// Whether the rows of a decoded tile rise, and its float weights are positive
// and at most kMaxStoredWeight.
bool IsWellFormed(const Tile& tile);

}  // namespace weft

#endif  // WEFT_IO_STORE_TILE_CODEC_H_
