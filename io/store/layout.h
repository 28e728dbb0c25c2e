// The records that a store's files hold. docs/store-format.md describes them.

#ifndef WEFT_IO_STORE_LAYOUT_H_
#define WEFT_IO_STORE_LAYOUT_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/str_format.h"

#include "io/graph.h"

namespace weft {

static_assert(std::endian::native == std::endian::little);

inline constexpr size_t kMaxBlockRows = 32768;
inline constexpr size_t kMaxStripeColumns = 32768;
inline constexpr size_t kMaxTileEdges = size_t{1} << 22;

struct VertexRecord {
  double degree;  // The sum of its weights.
  uint32_t neighbours;
  uint32_t component;
};

struct ComponentRecord {
  uint64_t edges;
  PerSide<uint32_t> vertices;
};

// A run of columns.
struct StripeRecord {
  uint32_t first_column;
  uint32_t columns;
  uint64_t edges;
};

// A run of rows. In its shard lie its tiles, then one TileRecord for each.
struct BlockRecord {
  uint32_t first_row;
  uint32_t rows;
  uint32_t shard;
  uint32_t tiles;
  uint64_t offset;
  uint64_t tile_bytes;
  uint64_t edges;
  uint64_t segments;
  uint64_t checksum;  // Of the TileRecords.
};

// The edges between a block and a stripe. A segment is one row's share of them.
struct TileRecord {
  uint64_t offset;  // From the block's.
  uint32_t bytes;
  uint32_t stripe;
  uint32_t edges;
  uint32_t segments;
  uint64_t checksum;
};

static_assert(sizeof(VertexRecord) == 16 && sizeof(ComponentRecord) == 16 &&
              sizeof(StripeRecord) == 16 && sizeof(BlockRecord) == 56 &&
              sizeof(TileRecord) == 32);

inline constexpr const char* kManifestFile = "manifest.json";
inline constexpr const char* kColumnNumbersFile = "column-numbers";
inline constexpr const char* kComponentsFile = "components";
inline constexpr const char* kStripesFile = "stripes";
inline constexpr const char* kBlocksFile = "blocks";

inline std::string IdsFile(Side side) {
  return absl::StrFormat("%s-ids", SideName(side));
}
inline std::string VerticesFile(Side side) {
  return absl::StrFormat("%s-vertices", SideName(side));
}
inline std::string ShardFile(size_t shard) {
  return absl::StrFormat("shard-%05d", shard);
}

// The order of ids in a store: by length, then by bytes. Integers come out in
// numeric order.
inline bool IdLess(std::string_view a, std::string_view b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

}  // namespace weft

#endif  // WEFT_IO_STORE_LAYOUT_H_
