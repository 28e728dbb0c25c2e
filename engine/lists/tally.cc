#include "engine/lists/tally.h"

#include <algorithm>

#include "engine/tall/dense.h"

namespace weft {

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
  WEFT_RETURN_IF_ERROR(tally.SumLists(engine, side, labels, reweigh));
  return tally;
}

absl::Status NeighbourLabels::SumLists(Engine& engine, Side side,
                                       const Labels& labels,
                                       const Reweigh& reweigh) {
  WEFT_ASSIGN_OR_RETURN(EdgeLists lists,
                        EdgeLists::Create(engine, Other(side)));
  const auto places = [k = k_](uint32_t edges) {
    return std::min<size_t>(edges, k);
  };
  WEFT_ASSIGN_OR_RETURN(starts_,
                        ChunkStarts::Of(engine, places, lists.counts()));
  WEFT_ASSIGN_OR_RETURN(arcs_,
                        TallVector<Arc>::Create(engine, starts_.total()));
  const auto write = [&](const ArcLists& some, size_t /*slot*/) {
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t start,
        starts_.StartOf(some.keys.begin, places, lists.counts()));
    TallWriter<Arc> writer(arcs_, {start, arcs_.rows()});
    WEFT_RETURN_IF_ERROR(VisitRange(
        some.keys,
        [&](size_t vertex, uint32_t edges) {
          std::span<Arc> sums = some[vertex];
          if (sums.size() > 1) std::ranges::sort(sums, {}, &Arc::head);
          if (!sums.empty() && sums.front().head == kNoCluster)
            sums = sums.subspan(1);
          for (size_t i = 0; i < places(edges); ++i)
            writer.Append(i < sums.size() ? sums[i] : Arc{});
        },
        lists.counts()));
    return writer.Finish();
  };
  WEFT_RETURN_IF_ERROR(lists.VisitSums(labels, {k_, reweigh, Sums::kInOrder},
                                       {.prepare = write}));
  counts_ = std::move(lists).counts();
  return absl::OkStatus();
}

absl::StatusOr<std::vector<double>> NeighbourLabels::Volumes(
    Engine& engine) const {
  if (matrix_.rows() > 0) {
    WEFT_ASSIGN_OR_RETURN(const Vector sums, ColumnSums(engine, matrix_));
    return std::vector<double>(sums.begin(), sums.end());
  }
  std::vector<double> volumes(k_);
  WEFT_RETURN_IF_ERROR(ReduceRows(
      engine, LabelSums<double>(k_),
      [](LabelSums<double>& sums, Arc arc) { sums[arc.head] += arc.weight; },
      [&](LabelSums<double>& sums) { sums.MoveTo(volumes); }, arcs_));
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
          .buffer_bytes = k * sizeof(Arc),
          .reserved_bytes = ListSummer::LeastBytes(k)};
}

}  // namespace weft
