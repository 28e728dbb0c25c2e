// Turns edges between ids into edges between the ranks of those ids.

#ifndef WEFT_IO_CONVERT_EDGE_NUMBERING_H_
#define WEFT_IO_CONVERT_EDGE_NUMBERING_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "io/convert/edge_flow.h"
#include "io/convert/edge_spool.h"
#include "io/convert/id_dictionary.h"
#include "io/convert/id_ranker.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

// Add() every batch, RankIds() once, then take the Edges() back in their order.
// Not thread-safe.
class EdgeNumbering {
 public:
  static absl::StatusOr<std::unique_ptr<EdgeNumbering>> Create(
      Workspace& workspace);

  // Ranks the ids of `store` too, though its edges do not pass through here.
  // Call it at most once, before Add().
  absl::Status AddIdsOf(const Store& store);
  absl::Status Add(const EdgeBatch& batch);

  // Writes each side's ids to `directory`, and their count to `manifest`.
  absl::Status RankIds(Directory& directory, Manifest& manifest);

  // The rank of each vertex of that store, by its number there.
  absl::StatusOr<Buffer<uint32_t>> RanksOfStored(Side side) const {
    return rankers_[side].Ranks(0);
  }
  // With the rows taken from `row_side`. This object must outlive them.
  UnsortedEdges Edges(Side row_side);

 private:
  EdgeNumbering(Workspace& workspace, File spool, PerSide<File> runs,
                PerSide<File> numbers);
  absl::StatusOr<size_t> Read(Side row_side, std::span<Edge> room);
  absl::StatusOr<bool> MakeRoom(const EdgeBatch& batch);
  absl::Status EndEpoch();

  Workspace& workspace_;
  EdgeSpool spool_;
  PerSide<IdDictionary> dictionaries_;
  PerSide<IdRanker> rankers_;
  std::vector<Edge> numbered_;
  std::vector<uint64_t> epoch_ends_;

  PerSide<uint64_t> vertices_;
  uint64_t edges_read_ = 0;
  uint64_t epoch_end_ = 0;  // Of the epoch that `ranks_` are for.
  PerSide<Buffer<uint32_t>> ranks_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_NUMBERING_H_
