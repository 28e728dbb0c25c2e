#include "engine/starts.h"

#include <algorithm>
#include <vector>

#include "io/parallel/share_out.h"

namespace weft {

absl::Status ForEachStart(
    Engine& engine, size_t count, const Demand& each,
    absl::FunctionRef<absl::Status(Engine& own, size_t start)> run) {
  Workspace& workspace = engine.workspace();
  Plan plan = engine.plan();
  size_t workers =
      std::min({count, workspace.threads(), plan.chunks_in_flight});
  while (workers > 1 &&
         !engine.HasRoomFor(workers * (each.tall_bytes + each.reserved_bytes +
                                       plan.small_matrix_bytes)))
    --workers;
  if (workers <= 1)
    return ShareOut(workspace, 1, count, [&](size_t /*worker*/, size_t start) {
      return run(engine, start);
    });

  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      workspace.ledger().Reserve((workers - 1) * each.reserved_bytes,
                                 "more threads"));
  // The workers share the plan's memory for dense work.
  plan.chunks_in_flight /= workers;
  plan.mapped_bytes = plan.plane_bytes = 0;
  std::vector<Engine> engines;
  while (engines.size() < workers) {
    WEFT_ASSIGN_OR_RETURN(Engine own,
                          Engine::Create(workspace, engine.store(), plan));
    engines.push_back(std::move(own));
  }
  return ShareOut(workspace, workers, count, [&](size_t worker, size_t start) {
    return run(engines[worker], start);
  });
}

}  // namespace weft
