#include "io/convert/edge_flow.h"

#include <algorithm>

#include "io/memory/buffer.h"
#include "io/memory/byte_size.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

constexpr size_t kRelaySlots = 3;
constexpr size_t kLeastPieceEdges = 1 << 14;

// With each piece, a stage may move to another core and leave its cached tables
// behind. So pieces are as long as the budget allows.
size_t PieceEdges(const MemoryLedger& ledger) {
  return std::clamp<uint64_t>(ledger.budget() / kKiB, kLeastPieceEdges,
                              1 << 19);
}

}  // namespace

uint64_t RelayFootprint(const MemoryLedger& ledger) {
  return kRelaySlots * PieceEdges(ledger) * sizeof(Edge);
}

absl::Status Relay(
    Workspace& workspace,
    absl::FunctionRef<absl::StatusOr<size_t>(std::span<Edge> room)> read,
    EdgeVisit visit) {
  const size_t length = std::clamp<uint64_t>(
      workspace.ledger().available() / (kRelaySlots * sizeof(Edge)),
      kLeastPieceEdges, PieceEdges(workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(
      const auto rooms,
      Buffer<Edge>::Allocate(workspace.ledger(), kRelaySlots * length,
                             "sorting the edges"));
  std::span<Edge> pieces[kRelaySlots];
  return RunPipeline(
      workspace, {.slots = kRelaySlots,
                  .read = [&](size_t slot) -> absl::StatusOr<bool> {
                    const std::span room(&rooms[slot * length], length);
                    WEFT_ASSIGN_OR_RETURN(const size_t size, read(room));
                    pieces[slot] = room.first(size);
                    return size > 0;
                  },
                  .finish = [&](size_t slot) { return visit(pieces[slot]); }});
}

}  // namespace weft
