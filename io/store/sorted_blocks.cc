#include "io/store/sorted_blocks.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace weft {
namespace {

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
  if (next_block_ == store_->blocks().size()) return std::span<Edge>();
  const BlockRecord& block = store_->blocks()[next_block_++];
  const Range stripes = {0, store_->stripes().size()};
  // Where each row's next edge goes.
  std::vector<size_t> next(block.rows + 1);
  WEFT_RETURN_IF_ERROR(
      reader_.Read(block, stripes, /*keep=*/true, [&](const Tile& tile) {
        for (size_t i = 0; i < tile.segments; ++i)
          next[tile.rows[i]] += tile.lengths[i];
      }));
  std::exclusive_scan(next.begin(), next.end(), next.begin(), size_t{0});
  if (next.back() > edges_.size())
    return InputError("%s: the block at byte %d is damaged",
                      store_->shard(block).name(), block.offset);
  WEFT_RETURN_IF_ERROR(reader_.Revisit(stripes, [&](const Tile tile) {
    for (size_t i = 0, edge = 0; i < tile.segments; ++i) {
      const uint32_t row = row_names[block.first_row + tile.rows[i]];
      Edge* out = &edges_[next[tile.rows[i]]];
      next[tile.rows[i]] += tile.lengths[i];
      for (const size_t end = edge + tile.lengths[i]; edge < end; ++edge)
        *out++ = {row, tile.first_column + tile.columns[edge],
                  tile.weights[edge]};
    }
  }));
  return edges_.first(next.back());
}

}  // namespace weft
