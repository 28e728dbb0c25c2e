// The one description of a graph's size and density, by which methods choose
// their routes and their effort. It never depends on the budget.
// docs/methods.md lists what each regime changes.

#ifndef WEFT_ENGINE_PLAN_REGIME_H_
#define WEFT_ENGINE_PLAN_REGIME_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "io/store/store.h"

namespace weft {

struct Regime {
  // Under so many edges, there are too few communities to form a useful coarse
  // graph.
  static constexpr uint64_t kTinyEdges = 1000;
  // Up to so many edges a pass takes milliseconds, so methods spend passes on a
  // better answer.
  static constexpr uint64_t kSmallEdges = uint64_t{1} << 22;
  // Under so many edges for each vertex, singular vectors converge slowly and
  // sit on dangling trees, and a sample of the rows falls apart.
  static constexpr uint64_t kDenseEdgesPerVertex = 4;
  // From so many, noise can stall Leiden's moves. An SVD then pays even if the
  // graph is large.
  static constexpr uint64_t kVeryDenseEdgesPerVertex = 8;

  static Regime Of(const Store& store);
  // For a method that clusters only some components, which have so many `edges`
  // and `vertices`. A pass still reads the whole store, so that decides
  // `is_small`.
  static Regime OfPart(const Store& store, uint64_t edges, uint64_t vertices);

  // "tiny", "small" or "large".
  const char* SizeName() const;
  // "sparse", "dense" or "very dense".
  const char* DensityName() const;

  bool is_tiny = false;
  bool is_small = false;
  bool is_dense = false;
  bool is_very_dense = false;  // Then it is dense too.
};

// Whether a dense product with `k` columns is quicker than grouping the edges
// by vertex.
bool PrefersDenseProduct(const Store& store, size_t k);

}  // namespace weft

#endif  // WEFT_ENGINE_PLAN_REGIME_H_
