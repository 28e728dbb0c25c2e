#include "io/convert/edge_flow.h"

#include "io/system/buffer.h"
#include "io/system/pipeline.h"

namespace weft {
namespace {

constexpr size_t kRelayedEdges = 16384;
constexpr size_t kRelaySlots = 4;

}  // namespace

uint64_t RelayFootprint() { return kRelaySlots * kRelayedEdges * sizeof(Edge); }

absl::Status Relay(
    Workspace& workspace,
    absl::FunctionRef<absl::StatusOr<size_t>(std::span<Edge> room)> read,
    EdgeVisit visit) {
  WEFT_ASSIGN_OR_RETURN(
      const auto rooms,
      Buffer<Edge>::Allocate(workspace.ledger(), kRelaySlots * kRelayedEdges,
                             "sorting the edges"));
  std::span<Edge> pieces[kRelaySlots];
  return RunPipeline(
      workspace, {.slots = kRelaySlots,
                  .read = [&](size_t slot) -> absl::StatusOr<bool> {
                    const std::span room(&rooms[slot * kRelayedEdges],
                                         kRelayedEdges);
                    WEFT_ASSIGN_OR_RETURN(const size_t size, read(room));
                    pieces[slot] = room.first(size);
                    return size > 0;
                  },
                  .finish = [&](size_t slot) { return visit(pieces[slot]); }});
}

}  // namespace weft
