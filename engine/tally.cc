#include "engine/tally.h"

#include <algorithm>

#include "engine/dense.h"
#include "engine/kernels/sparse.h"

namespace weft {
namespace {

// Whether one sweep of the dense product is quicker than grouping the edges.
bool IsNarrow(const Store& store, size_t k) {
  return k <= kMaxPanelWidth &&
         store.vertices() * RoundUp(k, kLanes) <= 4 * store.manifest().edges;
}

}  // namespace

absl::StatusOr<TallMatrix> WeightsByCluster(Engine& engine, Side side,
                                            const Labels& labels, size_t k,
                                            const ScaledGraph& graph) {
  WEFT_ASSIGN_OR_RETURN(TallMatrix indicator,
                        TallMatrix::Create(engine, labels.rows(), k));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, std::span<float> row, int32_t label) {
        if (label != kNoCluster) row[label] = 1;
      },
      indicator, labels));
  return Multiply(engine, graph, Other(side), indicator);
}

absl::Status UpdateWeightsByCluster(Engine& engine, Side side,
                                    const Labels& before, const Labels& after,
                                    const Reweigh& reweigh,
                                    TallMatrix& weights) {
  // What is left of a weight under this share is only rounding error.
  constexpr float kCancelled = 1e-5;
  WEFT_ASSIGN_OR_RETURN(auto has_moved,
                        TallVector<float>::Create(engine, after.rows()));
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix moves,
      TallMatrix::Create(engine, after.rows(), weights.columns()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, std::span<float> row, float& factor, int32_t from,
         int32_t to) {
        if (from == to) return;
        factor = 1;
        if (from != kNoCluster) row[from] = -1;
        if (to != kNoCluster) row[to] = 1;
      },
      moves, has_moved, before, after));
  ScaledGraph graph = {.reweigh = reweigh};
  graph.scale[side] = &has_moved;
  WEFT_ASSIGN_OR_RETURN(const TallMatrix changes,
                        Multiply(engine, graph, Other(side), moves));
  return MapRows(
      engine,
      [](size_t, std::span<float> weight, std::span<const float> change) {
        for (size_t c = 0; c < weight.size(); ++c) {
          const float sum = weight[c] + change[c];
          weight[c] = sum > kCancelled * weight[c] ? sum : 0;
        }
      },
      weights, changes);
}

absl::StatusOr<ArcSums> ArcSums::Create(MemoryLedger& ledger, size_t heads) {
  constexpr const char* kPurpose = "so many clusters";
  ArcSums sums;
  WEFT_ASSIGN_OR_RETURN(sums.sums_,
                        Buffer<double>::Allocate(ledger, heads, kPurpose));
  WEFT_ASSIGN_OR_RETURN(sums.met_,
                        Buffer<Arc>::Allocate(ledger, heads, kPurpose));
  return sums;
}

std::span<const Arc> ArcSums::Take() {
  const std::span<Arc> arcs = met_.first(std::exchange(count_, 0));
  if (!std::ranges::is_sorted(arcs, {}, &Arc::head))
    std::ranges::sort(arcs, {}, &Arc::head);
  for (Arc& arc : arcs)
    arc.weight = static_cast<float>(std::exchange(sums_[arc.head], 0));
  return arcs;
}

absl::StatusOr<NeighbourLabels> NeighbourLabels::Tally(Engine& engine,
                                                       Side side,
                                                       const Labels& labels,
                                                       size_t k,
                                                       const Reweigh& reweigh) {
  NeighbourLabels tally;
  tally.k_ = k;
  if (IsNarrow(engine.store(), k)) {
    WEFT_ASSIGN_OR_RETURN(
        tally.matrix_,
        WeightsByCluster(engine, side, labels, k, {.reweigh = reweigh}));
    return tally;
  }
  WEFT_ASSIGN_OR_RETURN(tally.counts_, NeighbourCounts(engine, Other(side)));
  WEFT_ASSIGN_OR_RETURN(tally.arcs_,
                        GroupEdges(engine, Other(side), labels, reweigh));
  return tally;
}

absl::StatusOr<std::vector<double>> NeighbourLabels::Volumes(
    Engine& engine) const {
  if (matrix_.rows() > 0) {
    WEFT_ASSIGN_OR_RETURN(const Vector sums, ColumnSums(engine, matrix_));
    return std::vector<double>(sums.begin(), sums.end());
  }
  std::vector<double> volumes(k_);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, Arc arc) {
        if (arc.head != kNoCluster) volumes[arc.head] += arc.weight;
      },
      arcs_));
  return volumes;
}

Demand NeighbourLabels::DemandFor(const Store& store, size_t k) {
  const uint64_t vertices = store.vertices();
  if (IsNarrow(store, k))
    return {
        .width = k, .tall_bytes = vertices * k * sizeof(float), .passes = 1};
  return {.tall_bytes = store.manifest().edges * sizeof(Arc) +
                        vertices * sizeof(uint32_t),
          .passes = 1,
          .buffer_bytes = k * ArcSums::kBytesPerHead};
}

}  // namespace weft
