#include "engine/lists/tally.h"

#include <algorithm>

#include "engine/tall/dense.h"

namespace weft {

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
  if (PrefersDenseProduct(engine.store(), k)) {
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
  if (PrefersDenseProduct(store, k))
    return {.width = k,
            .tall_bytes = TallMatrix::BytesFor(vertices, k),
            .passes = 1};
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.manifest().edges) +
                        VertexVectorBytes(store, 1),
          .passes = 1,
          .buffer_bytes = k * ArcSums::kBytesPerHead};
}

}  // namespace weft
