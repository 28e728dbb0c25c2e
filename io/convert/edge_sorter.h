// Sorts any number of edges by row, column and weight, inside the budget.

#ifndef WEFT_IO_CONVERT_EDGE_SORTER_H_
#define WEFT_IO_CONVERT_EDGE_SORTER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "io/convert/edge_buckets.h"
#include "io/convert/edge_flow.h"
#include "io/convert/edge_run.h"
#include "io/convert/external_runs.h"

namespace weft {

// Edges are dealt into buckets of rows, and each is sorted in memory when its
// turn comes. Buckets that are too large for that are sorted in runs, and
// merged.
class EdgeSorter {
 public:
  // Takes all of `input`. Afterwards it holds at most a third of the free
  // budget.
  static absl::StatusOr<EdgeSorter> Sort(Workspace& workspace,
                                         const UnsortedEdges& input);

  // The sorter must stay where it is until they have all been taken.
  SortedEdges Edges();
  // In place of Edges(), on this thread alone: the next edges, or none at the
  // end. They last until the next call.
  absl::StatusOr<std::span<Edge>> Next();

  // Gives its memory and scratch space back.
  void Close(Workspace& workspace) {
    buckets_.Close(workspace);
    *this = {};
  }

 private:
  struct Slot {
    EdgeRun run;
    std::optional<size_t> bucket;  // That is still to be loaded and sorted.
  };

  absl::Status WriteRuns(Workspace& workspace);
  absl::StatusOr<bool> Claim(Slot& slot, SortedPiece& piece);
  absl::Status Fill(Slot& slot, SortedPiece& piece);

  EdgeBuckets buckets_;
  std::vector<Slot> slots_;
  size_t next_bucket_ = 0;
  // For each bucket, how many of its edges are still to come from `runs_`.
  std::vector<uint64_t> in_runs_;
  std::unique_ptr<ExternalRuns> runs_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_SORTER_H_
