#include "engine/plan/regime.h"

#include "engine/kernels/sparse.h"

namespace weft {

Regime Regime::Of(const Store& store) {
  return OfPart(store, store.manifest().edges, store.vertices());
}

Regime Regime::OfPart(const Store& store, uint64_t edges, uint64_t vertices) {
  return {.is_tiny = edges < kTinyEdges,
          .is_small = store.manifest().edges <= kSmallEdges,
          .is_dense = edges >= kDenseEdgesPerVertex * vertices,
          .is_very_dense = edges >= kVeryDenseEdgesPerVertex * vertices};
}

const char* Regime::SizeName() const {
  return !is_small ? "large" : is_tiny ? "tiny" : "small";
}

const char* Regime::DensityName() const {
  return is_very_dense ? "very dense" : is_dense ? "dense" : "sparse";
}

bool PrefersDenseProduct(const Store& store, size_t k) {
  // Grouping an edge costs about as much as filling so many floats.
  constexpr uint64_t kFloatsPerEdge = 4;
  return k <= kMaxPanelWidth && store.vertices() * RoundUp(k, kLanes) <=
                                    kFloatsPerEdge * store.manifest().edges;
}

}  // namespace weft
