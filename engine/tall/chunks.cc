#include "engine/tall/chunks.h"

#include <vector>

#include "io/memory/buffer.h"
#include "io/parallel/pipeline.h"

namespace weft {

absl::Status ForEachChunk(Engine& engine, Range rows, size_t room_bytes,
                          const ChunkStep& work, const ChunkStep& finish) {
  Workspace& workspace = engine.workspace();
  const size_t slots = std::min(
      {work ? engine.plan().chunks_in_flight : 1,
       CeilDiv(rows.size() + 1, kChunkRows),
       workspace.SlotsWithin(workspace.ledger().available(), room_bytes)});
  WEFT_ASSIGN_OR_RETURN(
      const auto rooms,
      Buffer<char>::Allocate(workspace.ledger(), slots * room_bytes,
                             "a chunk of rows"));
  std::vector<Range> chunks(slots);
  size_t next = rows.begin;
  const auto stage = [&](const ChunkStep& step) {
    return [&](size_t slot) {
      return step ? step(chunks[slot], &rooms[slot * room_bytes])
                  : absl::OkStatus();
    };
  };
  return RunPipeline(workspace, {.slots = slots,
                                 .read =
                                     [&](size_t slot) {
                                       chunks[slot] =
                                           Slice(next, kChunkRows, rows.end);
                                       next = chunks[slot].end;
                                       return chunks[slot].size() > 0;
                                     },
                                 .work = stage(work),
                                 .finish = stage(finish)});
}

}  // namespace weft
