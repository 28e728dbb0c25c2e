// The diagonal D^-1/2 by which spectral methods scale the graph.

#ifndef WEFT_ALGORITHMS_SPECTRAL_DEGREE_SCALES_H_
#define WEFT_ALGORITHMS_SPECTRAL_DEGREE_SCALES_H_

#include <cstddef>

#include "engine/pass/pass.h"
#include "io/option.h"

namespace weft {

// Without it, the leading singular vectors of a heavy-tailed graph can sit on
// small, tight groups (Qin and Rohe 2013).
inline constexpr Option<double> kRegularize(
    {.name = "regularize",
     .help = "Add this many times the mean degree to each degree",
     .fallback = "0",
     .range = {.at_least = 0, .at_most = 1000}});

// The sum of each vertex's weights, as `graph` has them. One pass.
absl::StatusOr<TallVector<float>> DegreesIn(Engine& engine,
                                            const ScaledGraph& graph,
                                            Side side);

// 1 / sqrt(degree + `regularize` times the mean degree in the vertex's part),
// and 0 for a vertex without a part or an edge. Parts are under `count`.
// Degree is float or double.
template <typename Degree>
absl::StatusOr<TallVector<float>> InverseRootDegrees(
    Engine& engine, const TallVector<Degree>& degrees, double regularize,
    const Labels& parts, size_t count = 1);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SPECTRAL_DEGREE_SCALES_H_
