// Independent starts of a search, side by side.

#ifndef WEFT_ENGINE_STARTS_H_
#define WEFT_ENGINE_STARTS_H_

#include <cstddef>

#include "absl/functional/function_ref.h"

#include "engine/engine.h"

namespace weft {

// Calls `run(own, start)` for each start under `count`. No other start uses the
// engine `own` meanwhile. A start may read the caller's tall arrays, but makes
// no pass over the edges and takes no checkpoint.
//
// `each` has the tall and the reserved bytes of one start. The caller has
// reserved the latter once.
absl::Status ForEachStart(
    Engine& engine, size_t count, const Demand& each,
    absl::FunctionRef<absl::Status(Engine& own, size_t start)> run);

}  // namespace weft

#endif  // WEFT_ENGINE_STARTS_H_
