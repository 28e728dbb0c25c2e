// A store's edges by row and column number, a few rows at a time.

#ifndef WEFT_IO_STORE_SORTED_BLOCKS_H_
#define WEFT_IO_STORE_SORTED_BLOCKS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "io/store/block_reader.h"

namespace weft {

// No row may have more edges than the store's `block_edge_limit`.
class SortedBlocks {
 public:
  static uint64_t Footprint(const Store& store);
  // `store` must outlive the result.
  static absl::StatusOr<SortedBlocks> Create(const Store& store,
                                             MemoryLedger& ledger);

  // The edges of the next rows, or none at the end. They last until the next
  // call. Each row's number is replaced by its entry in `row_names`.
  absl::StatusOr<std::span<Edge>> Next(std::span<const uint32_t> row_names);

 private:
  // How far a tile of the open block has been handed out.
  struct Cursor {
    Tile tile;
    size_t segment = 0;
    size_t edge = 0;
  };

  absl::Status OpenNextBlock();

  const Store* store_ = nullptr;
  size_t next_block_ = 0;
  BlockReader reader_;
  Buffer<Edge> edges_;
  size_t next_row_ = 0;
  std::vector<Cursor> cursors_;
  // For each row of the open block, its number of edges. Once the row's turn
  // has come, where its next edge goes.
  std::vector<size_t> next_;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_SORTED_BLOCKS_H_
