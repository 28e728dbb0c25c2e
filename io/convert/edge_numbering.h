// Turns edges between ids into edges between the ranks of those ids.

#ifndef WEFT_IO_CONVERT_EDGE_NUMBERING_H_
#define WEFT_IO_CONVERT_EDGE_NUMBERING_H_

#include <memory>
#include <vector>

#include "absl/status/statusor.h"

#include "io/convert/edge_flow.h"
#include "io/convert/edge_spool.h"
#include "io/convert/id_dictionary.h"
#include "io/convert/id_ranker.h"
#include "io/parallel/own_lines.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

// Add() every batch, RankIds() once, then take the Edges() back, in any order.
// Not thread-safe: it spreads the work itself.
class EdgeNumbering {
 public:
  static absl::StatusOr<std::unique_ptr<EdgeNumbering>> Create(
      Workspace& workspace);

  // Ranks the ids of `store` too, though its edges do not pass through here.
  // Call it at most once, before Add().
  absl::Status AddIdsOf(const Store& store);

  // Takes the batch's edges away.
  absl::Status Add(EdgeBatch& batch);

  // Writes each side's ids to `directory`, and their count to `manifest`.
  absl::Status RankIds(Directory& directory, Manifest& manifest);

  // The rank of each vertex of that store, by its number there.
  absl::StatusOr<Buffer<uint32_t>> RanksOfStored(Side side) const {
    return rankers_[side].Ranks(0);
  }

  // With the rows taken from `row_side`. This object must outlive them.
  UnsortedEdges Edges(Side row_side);

 private:
  // A thread's share of the edges.
  struct alignas(kOwnLines) Share {
    void Sample(size_t most);

    EdgeSpool spool;
    std::vector<Edge> numbered;
    std::vector<uint64_t> epoch_edges = {0};
    // One edge in every `stride`, and how many come before the next.
    std::vector<Edge> sample;
    size_t stride = 1;
    size_t to_skip = 0;
  };

  EdgeNumbering(Workspace& workspace, PerSide<File> runs,
                PerSide<File> numbers);

  absl::Status NumberWaiting();
  absl::Status Number(EdgeBatch& batch, Share& share);
  absl::StatusOr<bool> MakeRoom(std::span<const EdgeBatch> batches);
  absl::Status EndEpoch();
  absl::Status AddEpoch(
      absl::FunctionRef<absl::Status(Side, IdVisit)> for_each);
  absl::Status Drain(Side row_side, size_t workers, EdgeVisit visit);
  bool HasEdges(size_t epoch) const;

  Workspace& workspace_;
  Reservation memory_;
  std::vector<EdgeBatch> batches_;
  size_t waiting_ = 0;  // How many of those have edges.
  std::vector<Share> shares_;
  size_t rounds_ = 0;  // Of NumberWaiting().
  PerSide<IdDictionary> dictionaries_;
  PerSide<IdRanker> rankers_;
  size_t ended_epochs_ = 0;
  PerSide<uint64_t> vertices_;
  PerSide<IdRanks> ranks_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_NUMBERING_H_
