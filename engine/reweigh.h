// Ways for a pass to see the weights.

#ifndef WEFT_ENGINE_REWEIGH_H_
#define WEFT_ENGINE_REWEIGH_H_

#include "engine/engine.h"
#include "io/store/block_reader.h"

namespace weft {

// Every edge weighs 1.
Reweigh Binary();

// No edge weighs more than `most`.
Reweigh Trimmed(double most);

// log2(1 + weight / median weight). The median is that of an even sample.
absl::StatusOr<Reweigh> Damped(Engine& engine);

}  // namespace weft

#endif  // WEFT_ENGINE_REWEIGH_H_
