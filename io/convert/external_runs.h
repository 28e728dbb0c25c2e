// Sorted runs of edges on disk, merged by STXXL. Only this class knows STXXL.

#ifndef WEFT_IO_CONVERT_EXTERNAL_RUNS_H_
#define WEFT_IO_CONVERT_EXTERNAL_RUNS_H_

#include <cstdint>
#include <memory>
#include <span>

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Runs are in the order of row, column, then weight. Append() every run,
// StartMerge(), then Read(). Not thread-safe.
class ExternalRuns {
 public:
  // The least memory in which `edges` can be merged.
  static uint64_t Footprint(uint64_t edges);

  static absl::StatusOr<std::unique_ptr<ExternalRuns>> Create(
      Workspace& workspace, uint64_t edges);
  ~ExternalRuns();

  absl::Status Append(std::span<const Edge> edges);

  // Takes up to `memory` more bytes. With too many runs for that, it merges
  // some of them first.
  absl::Status StartMerge(uint64_t memory);
  // Fills `edges`. The disk gets its space back as the merge goes.
  absl::Status Read(std::span<Edge> edges);

 private:
  struct State;
  explicit ExternalRuns(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EXTERNAL_RUNS_H_
