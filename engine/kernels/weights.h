#ifndef WEFT_ENGINE_KERNELS_WEIGHTS_H_
#define WEFT_ENGINE_KERNELS_WEIGHTS_H_

#include <span>

namespace weft {

// Replaces each weight w with log2(1 + w / unit), on the best SIMD target.
void DampWeights(std::span<float> weights, float unit);

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_WEIGHTS_H_
