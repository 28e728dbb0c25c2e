#include "engine/tall/id_hashes.h"

#include "engine/tall/rows.h"
#include "io/store/checksum.h"
#include "io/store/id_runs.h"

namespace weft {

absl::StatusOr<TallVector<uint32_t>> IdHashes(Engine& engine, Side side) {
  WEFT_ASSIGN_OR_RETURN(auto hashes,
                        NewPaged<uint32_t>(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(WalkIds(
      engine.store(), {.side = side,
                       .in_order = hashes.is_paged(),
                       .work = [&](const IdRun& run) {
                         run.ForEach([&](size_t i, std::string_view id) {
                           hashes.Mutable(run.numbers[i]) = Checksum(id);
                         });
                         return absl::OkStatus();
                       }}));
  return FromPaged(engine, hashes);
}

}  // namespace weft
