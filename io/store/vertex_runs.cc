#include "io/store/vertex_runs.h"

#include <algorithm>
#include <vector>

#include "io/parallel/pipeline.h"
#include "io/status.h"

namespace weft {

VertexRuns::VertexRuns(Workspace& workspace, RecordReader records, size_t count,
                       uint64_t slot_bytes)
    : workspace_(workspace),
      records_(std::move(records)),
      count_(count),
      slots_(workspace.ReserveSlots(workspace.ledger().available() / 4,
                                    slot_bytes + 2 * kRecordFrameBytes,
                                    CeilDiv(count, kFrameVertices))) {}

absl::Status VertexRuns::ForEach(const Step& work, const Step& finish) {
  struct Slot {
    Range vertices;
    std::vector<VertexRecord> records;
    RecordFrame frame;
  };
  std::vector<Slot> slots(slots_.count);
  size_t next = 0;
  const auto step = [&](const Step& body, size_t slot) {
    return body ? body(slot, slots[slot].vertices, slots[slot].records)
                : absl::OkStatus();
  };
  return RunPipeline(
      workspace_, {.slots = slots.size(),
                   .read = [&](size_t slot) -> absl::StatusOr<bool> {
                     if (next == count_) return false;
                     auto& [vertices, records, frame] = slots[slot];
                     vertices = Slice(next, kFrameVertices, count_);
                     next = vertices.end;
                     records.resize(vertices.size());
                     WEFT_RETURN_IF_ERROR(records_.ReadLater(
                         {reinterpret_cast<char*>(records.data()),
                          std::span(records).size_bytes()},
                         frame));
                     return true;
                   },
                   .work =
                       [&](size_t slot) {
                         WEFT_RETURN_IF_ERROR(slots[slot].frame.Unpack());
                         return step(work, slot);
                       },
                   .finish = [&](size_t slot) { return step(finish, slot); }});
}

}  // namespace weft
