// Eigenvectors from a few narrow passes, where a gap in the spectrum allows it.

#ifndef WEFT_ENGINE_KRYLOV_H_
#define WEFT_ENGINE_KRYLOV_H_

#include <cstddef>
#include <optional>

#include "engine/chebyshev.h"

namespace weft {

// Each step takes one product, and holds two more blocks.
inline constexpr size_t kMostLanczosSteps = 4;

// The `leading` eigenpairs, if their values are at least twice the next one and
// their vectors come within `tolerance`. Where there is no sign of such a gap,
// it gives up after two steps.
//
// This is block Lanczos (Golub and Underwood 1977; Musco and Musco 2015): the
// Nystrom pairs of the span of `block`, B `block`, and so on. `block` is wider
// than `leading`.
absl::StatusOr<std::optional<TallEigenpairs>> EigenpairsBeforeGap(
    Engine& engine, SymmetricProduct product, TallMatrix block, size_t leading,
    double tolerance);

}  // namespace weft

#endif  // WEFT_ENGINE_KRYLOV_H_
