// Turns edges between ids into edges between the ranks of those ids.

#ifndef WEFT_IO_CONVERT_EDGE_NUMBERING_H_
#define WEFT_IO_CONVERT_EDGE_NUMBERING_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "io/convert/edge_spool.h"
#include "io/convert/id_dictionary.h"
#include "io/convert/id_ranker.h"
#include "io/read/edge_batch.h"

namespace weft {

// Add() every batch, RankIds() once, then Read() the edges back in their order.
// Not thread-safe.
class EdgeNumbering {
 public:
  static absl::StatusOr<std::unique_ptr<EdgeNumbering>> Create(
      Workspace& workspace);

  absl::Status Add(const EdgeBatch& batch);

  // Writes each side's ids to `directory`, and their count to `manifest`.
  absl::Status RankIds(Directory& directory, Manifest& manifest);

  // Fills `edges`, with the rows taken from `row_side`.
  absl::Status Read(Side row_side, std::span<Edge> edges);

  uint64_t size() const { return spool_.size(); }
  // Read() gives these back to the disk.
  uint64_t scratch_bytes() const { return spool_.bytes(); }
  // What Read() draws from the ledger.
  uint64_t read_footprint() const {
    return rankers_.left.largest_ranks_bytes() +
           rankers_.right.largest_ranks_bytes();
  }

 private:
  EdgeNumbering(Workspace& workspace, File spool, PerSide<File> runs);
  absl::StatusOr<bool> MakeRoom(const EdgeBatch& batch);
  absl::Status EndEpoch();

  Workspace& workspace_;
  EdgeSpool spool_;
  PerSide<IdDictionary> dictionaries_;
  PerSide<IdRanker> rankers_;
  std::vector<Edge> numbered_;
  std::vector<uint64_t> epoch_ends_;

  size_t next_epoch_ = 0;
  uint64_t edges_read_ = 0;
  PerSide<Buffer<uint32_t>> ranks_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_NUMBERING_H_
