// Independent starts of a search, side by side.

#ifndef WEFT_ENGINE_STARTS_H_
#define WEFT_ENGINE_STARTS_H_

#include <cstdint>

#include "absl/functional/function_ref.h"

#include "engine/engine.h"
#include "io/parallel/share_out.h"

namespace weft {

// Calls `run(start)`, which does not use the engine, for each start under
// `count`. Each takes so many `bytes` while it runs, and the caller has
// reserved them once.
inline void ForEachStart(Engine& engine, size_t count, uint64_t bytes,
                         absl::FunctionRef<void(size_t start)> run) {
  Workspace& workspace = engine.workspace();
  const SpareSlots workers =
      workspace.ReserveSlots(workspace.ledger().available() / 2, bytes, count);
  ShareOut(workspace, workers.count, count,
           [&](size_t /*worker*/, size_t start) {
             run(start);
             return absl::OkStatus();
           })
      .IgnoreError();
}

}  // namespace weft

#endif  // WEFT_ENGINE_STARTS_H_
