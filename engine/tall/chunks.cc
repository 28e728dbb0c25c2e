#include "engine/tall/chunks.h"

#include <algorithm>
#include <vector>

#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"
#include "io/status.h"

namespace weft {

absl::Status ForEachChunk(Engine& engine, Range rows, size_t room_bytes,
                          const ChunkStep& work, const ChunkStep& finish) {
  const auto without_slot = [](const ChunkStep& step) -> RowRuns::Step {
    if (!step) return nullptr;
    return [&step](size_t /*slot*/, Range chunk, char* room) {
      return step(chunk, room);
    };
  };
  return RowRuns(engine, rows, kChunkRows, room_bytes)
      .ForEach(without_slot(work), without_slot(finish));
}

RowRuns::RowRuns(Engine& engine, Range rows, size_t length, size_t room_bytes)
    : workspace_(engine.workspace()),
      rows_(rows),
      length_(length),
      room_bytes_(room_bytes),
      slots_(std::min({engine.plan().chunks_in_flight,
                       std::max<size_t>(CeilDiv(rows.size(), length), 1),
                       workspace_.SlotsWithin(workspace_.ledger().available(),
                                              room_bytes)})) {}

absl::Status RowRuns::ForEach(const Step& work, const Step& finish) const {
  const size_t slots = !work    ? 1
                       : finish ? slots_
                                : std::min(slots_, workspace_.threads());
  WEFT_ASSIGN_OR_RETURN(
      const auto rooms,
      Buffer<char>::Allocate(workspace_.ledger(), slots * room_bytes_,
                             "a chunk of rows"));
  const size_t runs = CeilDiv(rows_.size(), length_);
  const auto take = [&](const Step& step, size_t slot, size_t run) {
    return step ? step(slot,
                       Slice(rows_.begin + run * length_, length_, rows_.end),
                       &rooms[slot * room_bytes_])
                : absl::OkStatus();
  };
  if (!finish) {
    // A run may take only a microsecond, so a thread takes several if there are
    // many.
    const size_t together = std::clamp<size_t>(runs / (32 * slots), 1, 16);
    return ShareOut(workspace_, slots, CeilDiv(runs, together),
                    [&](size_t slot, size_t item) {
                      for (size_t run = item * together;
                           run < std::min((item + 1) * together, runs); ++run)
                        WEFT_RETURN_IF_ERROR(take(work, slot, run));
                      return workspace_.CheckCancelled();
                    });
  }
  std::vector<size_t> run_in(slots);
  size_t next = 0;
  return RunPipeline(
      workspace_,
      {.slots = slots,
       .read = [&](size_t slot) { return (run_in[slot] = next++) < runs; },
       .work = [&](size_t slot) { return take(work, slot, run_in[slot]); },
       .finish =
           [&](size_t slot) { return take(finish, slot, run_in[slot]); }});
}

}  // namespace weft
