// For each vertex, the weight of its edges into each cluster of the other side.

#ifndef WEFT_ENGINE_LISTS_TALLY_H_
#define WEFT_ENGINE_LISTS_TALLY_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/lists/edge_lists.h"
#include "engine/pass/pass.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"

namespace weft {

// Adds up arcs that have the same head, in time that does not depend on how
// many heads there could be.
class ArcSums {
 public:
  static constexpr uint64_t kBytesPerHead = sizeof(double) + sizeof(Arc);

  // Heads are under `heads`.
  static absl::StatusOr<ArcSums> Create(MemoryLedger& ledger, size_t heads);

  // Ignores an arc whose head is negative or whose weight is 0.
  void Add(Arc arc) {
    if (arc.head < 0 || arc.weight == 0) return;
    if (sums_[arc.head] == 0) met_[count_++].head = arc.head;
    sums_[arc.head] += arc.weight;
  }

  // One arc for each head since the last call, by rising head. They last until
  // the next Add().
  std::span<const Arc> Take();

 private:
  Buffer<double> sums_;
  Buffer<Arc> met_;
  size_t count_ = 0;
};

// The tally for any number of clusters. With few clusters on a dense graph it
// is a narrow matrix. Otherwise it is the edges, grouped by vertex. So it never
// grows as vertices x k.
class NeighbourLabels {
 public:
  // `labels` are those of `side`, and under `k`. One pass.
  static absl::StatusOr<NeighbourLabels> Tally(
      Engine& engine, Side side, const Labels& labels, size_t k,
      const Reweigh& reweigh = nullptr);
  static Demand DemandFor(const Store& store, size_t k);

  // What WeightsByCluster() returns if PrefersDenseProduct(), and otherwise no
  // rows.
  const TallMatrix& matrix() const { return matrix_; }

  // The sum of each cluster's weights.
  absl::StatusOr<std::vector<double>> Volumes(Engine& engine) const;

  // Calls `visit(vertex, weights, row of each tall...)` for the vertices of the
  // other side, in order, as ScanRows() does. `weights` has an arc to each
  // cluster that the vertex has an edge to, by rising cluster. It reads no
  // shard.
  template <typename Visit, typename... Tall>
  absl::Status Scan(Engine& engine, Visit visit, Tall&... tall) const {
    if (matrix_.rows() > 0) {
      std::vector<Arc> arcs(k_);
      return ScanRows(
          engine,
          [&](size_t vertex, std::span<const float> row, auto&&... rest) {
            size_t count = 0;
            for (int32_t c = 0; c < std::ssize(row); ++c) {
              arcs[count] = {c, row[c]};
              count += row[c] != 0 ? 1 : 0;
            }
            visit(vertex, std::span<const Arc>(arcs).first(count), rest...);
          },
          matrix_, tall...);
    }
    WEFT_ASSIGN_OR_RETURN(ArcSums sums,
                          ArcSums::Create(engine.workspace().ledger(), k_));
    TallReader<Arc> arcs(arcs_);
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t vertex, uint32_t count, auto&&... rest) {
          while (count-- > 0) sums.Add(arcs.Next());
          visit(vertex, sums.Take(), rest...);
        },
        counts_, tall...));
    return arcs.status();
  }

 private:
  size_t k_ = 0;
  TallMatrix matrix_;
  TallVector<uint32_t> counts_;
  TallVector<Arc> arcs_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_TALLY_H_
