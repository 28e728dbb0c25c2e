// Maps, checks and decodes the tiles of one block of rows at a time.

#ifndef WEFT_IO_STORE_BLOCK_READER_H_
#define WEFT_IO_STORE_BLOCK_READER_H_

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/parallel/own_lines.h"
#include "io/store/store.h"
#include "io/store/tile_codec.h"

namespace weft {

class ShardCache;

// Not thread-safe: each block in flight has a reader of its own.
class alignas(kOwnLines) BlockReader {
 public:
  using Visit = absl::FunctionRef<void(const Tile&)>;

  // The memory that one reader takes, mapped pages included.
  static uint64_t Footprint(const Store& store);
  static absl::StatusOr<BlockReader> Create(const Store& store,
                                            MemoryLedger& ledger,
                                            Reweigh reweigh = nullptr);

  // Moves to a block and visits its tiles in `stripes`, in order. With `keep`
  // they stay decoded for Revisit(), unless the block is one huge row.
  absl::Status Read(const BlockRecord& block, Range stripes, bool keep,
                    Visit visit);

  // Read() for all stripes, which also refuses a tile unless it IsWellFormed().
  // Not after KeepCounts().
  absl::Status ReadChecked(const BlockRecord& block, bool keep, Visit visit);

  // Calls `visit(row, column, weight)`, with the vertices' numbers, for each
  // edge of a block until that fails.
  template <typename VisitEdge>
  absl::Status ReadEdges(const BlockRecord& block, VisitEdge visit) {
    absl::Status visited;
    WEFT_RETURN_IF_ERROR(
        ReadChecked(block, /*keep=*/false, [&](const Tile& tile) {
          tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
            if (visited.ok())
              visited = visit(block.first_row + row, tile.first_column + column,
                              weight);
          });
        }));
    return visited;
  }

  // Leaves mappings and decompressed planes in `cache` for later passes. The
  // caller holds a lease on `cache` for as long as it reads.
  void KeepIn(ShardCache& cache);

  // Leaves weights that are stored as bytes as they are, unless there is a
  // filter. They then take a quarter of the room, and need no reweighing.
  void KeepCounts();

  // `filter` may take edges out of each tile as it is decoded.
  void FilterBy(std::function<void(Tile&)> filter) {
    filter_ = std::move(filter);
  }

  // Whether the tiles of the last Read() stayed decoded. If so, calls of
  // Revisit() may overlap.
  bool has_kept() const { return kept_; }

  // Visits some of the stripes of the last Read() again.
  absl::Status Revisit(Range stripes, Visit visit);

  // The error for the block that was read last.
  absl::Status Damaged() const;

 private:
  absl::Status ReadTileRecords();
  // The positions in `records_` of the tiles in `stripes`.
  Range TilesIn(Range stripes) const;
  // Decodes the tiles from one mapping, after one another if they are kept.
  absl::Status Decode(Range tiles, Visit visit);
  absl::Status DecodeAll(Range tiles, Visit visit);
  // `bytes` count from the start of the block, and may grow.
  absl::StatusOr<Mapping> Map(Range& bytes);

  const Store* store_ = nullptr;
  const BlockRecord* block_ = nullptr;
  Reweigh reweigh_;
  std::vector<float> weight_of_count_;
  std::function<void(Tile&)> filter_;
  ShardCache* cache_ = nullptr;
  bool kept_ = false;
  Reservation reservation_;
  TileDecoder decoder_;
  std::vector<TileRecord> records_;
  std::vector<Tile> tiles_;
  Buffer<uint16_t> rows_;
  Buffer<uint16_t> lengths_;
  Buffer<uint16_t> columns_;
  Buffer<float> weights_;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_BLOCK_READER_H_
