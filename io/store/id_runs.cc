#include "io/store/id_runs.h"

#include <algorithm>

#include "io/parallel/pipeline.h"
#include "io/status.h"

namespace weft {

absl::Status WalkIds(const Store& store, const IdWalk& walk) {
  constexpr uint64_t kRunBytes = 5 * kRecordFrameBytes;
  const size_t length = CeilDiv(kRecordFrameBytes / 2, walk.output_bytes);
  const size_t count = store.vertices(walk.side);
  Workspace& workspace = store.workspace();
  const SpareSlots slots = workspace.ReserveSlots(
      workspace.ledger().available() / 4, kRunBytes, count / length + 1);
  std::vector<IdRun> runs(slots.count);
  RecordReader ids = store.Records(IdsFile(walk.side));
  RecordReader numbers = store.Records(kColumnNumbersFile);
  size_t rank = 0;
  return RunPipeline(
      workspace, {.slots = runs.size(),
                  .read = [&](size_t slot) -> absl::StatusOr<bool> {
                    if (rank == count) return false;
                    IdRun& run = runs[slot];
                    WEFT_ASSIGN_OR_RETURN(
                        const size_t size,
                        ids.ReadIds(std::min(length, count - rank), run.ids));
                    run.numbers.resize(size);
                    run.output.clear();
                    WEFT_RETURN_IF_ERROR(store.ReadNumbers(
                        walk.side, numbers, std::exchange(rank, rank + size),
                        run.numbers));
                    return true;
                  },
                  .work =
                      [&](size_t slot) {
                        return walk.in_order ? absl::OkStatus()
                                             : walk.work(runs[slot]);
                      },
                  .finish =
                      [&](size_t slot) {
                        if (walk.in_order)
                          WEFT_RETURN_IF_ERROR(walk.work(runs[slot]));
                        return walk.finish ? walk.finish(runs[slot].output)
                                           : absl::OkStatus();
                      }});
}

}  // namespace weft
