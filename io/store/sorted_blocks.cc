#include "io/store/sorted_blocks.h"

#include <algorithm>
#include <utility>

namespace weft {
namespace {

// So many edges stay in the second-level cache until the caller has read them.
constexpr size_t kEdgesAtATime = 16384;

uint64_t MostEdgesInBlock(const Store& store) {
  return std::min(store.manifest().edges, store.manifest().block_edge_limit);
}

}  // namespace

uint64_t SortedBlocks::Footprint(const Store& store) {
  return BlockReader::Footprint(store) + MostEdgesInBlock(store) * sizeof(Edge);
}

absl::StatusOr<SortedBlocks> SortedBlocks::Create(const Store& store,
                                                  MemoryLedger& ledger) {
  SortedBlocks blocks;
  blocks.store_ = &store;
  WEFT_ASSIGN_OR_RETURN(blocks.reader_, BlockReader::Create(store, ledger));
  WEFT_ASSIGN_OR_RETURN(blocks.edges_,
                        Buffer<Edge>::Allocate(ledger, MostEdgesInBlock(store),
                                               "a block of edges"));
  return blocks;
}

absl::StatusOr<std::span<Edge>> SortedBlocks::Next(
    std::span<const uint32_t> row_names) {
  size_t count = 0;
  while (count == 0) {
    if (next_row_ == next_.size()) {
      if (next_block_ == store_->blocks().size()) return std::span<Edge>();
      WEFT_RETURN_IF_ERROR(OpenNextBlock());
    }
    while (next_row_ < next_.size() && count < kEdgesAtATime)
      count += std::exchange(next_[next_row_++], count);
  }

  row_names = row_names.subspan(store_->blocks()[next_block_ - 1].first_row);
  for (Cursor& cursor : cursors_) {
    const Tile tile = cursor.tile;
    size_t i = cursor.segment;
    size_t edge = cursor.edge;
    for (; i < tile.segments && tile.rows[i] < next_row_; ++i) {
      const uint32_t row = row_names[tile.rows[i]];
      Edge* out = &edges_[next_[tile.rows[i]]];
      next_[tile.rows[i]] += tile.lengths[i];
      for (const size_t end = edge + tile.lengths[i]; edge < end; ++edge)
        *out++ = {row, tile.first_column + tile.columns[edge],
                  tile.weights[edge]};
    }
    cursor.segment = i;
    cursor.edge = edge;
  }
  return edges_.first(count);
}

absl::Status SortedBlocks::OpenNextBlock() {
  const BlockRecord& block = store_->blocks()[next_block_++];
  next_row_ = 0;
  next_.assign(block.rows, 0);
  cursors_.clear();
  size_t edges = 0;
  const auto count = [&](const Tile& tile) {
    cursors_.push_back({tile});
    edges += tile.edges;
    for (size_t i = 0; i < tile.segments; ++i)
      next_[tile.rows[i]] += tile.lengths[i];
  };
  WEFT_RETURN_IF_ERROR(reader_.ReadChecked(block, /*keep=*/true, count));
  return std::max<uint64_t>(edges, block.edges) <= edges_.size()
             ? absl::OkStatus()
             : reader_.Damaged();
}

}  // namespace weft
