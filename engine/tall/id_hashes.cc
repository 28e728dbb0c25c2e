#include "engine/tall/id_hashes.h"

#include "engine/tall/rows.h"
#include "io/store/checksum.h"

namespace weft {

absl::StatusOr<TallVector<uint32_t>> IdHashes(Engine& engine, Side side) {
  WEFT_ASSIGN_OR_RETURN(auto hashes,
                        NewPaged<uint32_t>(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        hashes.Mutable(vertex) = Checksum(id);
      }));
  return FromPaged(engine, hashes);
}

}  // namespace weft
