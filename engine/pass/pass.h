// Products of the graph's matrix with a tall matrix. Each is one pass, and
// gives the same bits under every plan and thread count.

#ifndef WEFT_ENGINE_PASS_PASS_H_
#define WEFT_ENGINE_PASS_PASS_H_

#include "engine/pass/panel.h"
#include "engine/tall/tall.h"
#include "io/store/block_reader.h"

namespace weft {

// M = diag(scale.left) * reweigh(A) * diag(scale.right), where A is left x
// right. If most factors on the store's row side are 0, a pass is quicker.
struct ScaledGraph {
  PerSide<Scale> scale;
  Reweigh reweigh;
  // If set, A has only the edges whose two ends have the same label here, other
  // than kNoCluster. It needs Demand::works_within_parts.
  const PerSide<Labels>* within = nullptr;
};

// M x or transpose(M) x. The result has a row for each vertex of side `to`, and
// `x` one for each of the other side.
absl::StatusOr<TallMatrix> Multiply(Engine& engine, const ScaledGraph& graph,
                                    Side to, const TallMatrix& x);

// For each vertex of the other side, a row with the weight of its edges into
// each of the `k` clusters of `side`.
absl::StatusOr<TallMatrix> WeightsByCluster(Engine& engine, Side side,
                                            const Labels& labels, size_t k,
                                            const ScaledGraph& graph = {});

// Multiplies to the other side and back in one reading of the edges. `x` has a
// row for each vertex of the store's column side.
absl::StatusOr<TallMatrix> MultiplyThereAndBack(Engine& engine,
                                                const ScaledGraph& graph,
                                                const TallMatrix& x);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_PASS_H_
