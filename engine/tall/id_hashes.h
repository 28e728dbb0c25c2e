// A hash of each vertex's id, to seed random choices that hardly change when
// the graph changes a little.

#ifndef WEFT_ENGINE_TALL_ID_HASHES_H_
#define WEFT_ENGINE_TALL_ID_HASHES_H_

#include <cstdint>

#include "engine/tall/tall.h"

namespace weft {

absl::StatusOr<TallVector<uint32_t>> IdHashes(Engine& engine, Side side);

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_ID_HASHES_H_
