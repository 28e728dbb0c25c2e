// For each vertex, the weight of its edges into each cluster of the other side.

#ifndef WEFT_ENGINE_LISTS_TALLY_H_
#define WEFT_ENGINE_LISTS_TALLY_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/lists/edge_lists.h"
#include "engine/pass/pass.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"

namespace weft {

// The tally for any number of clusters. With few clusters on a dense graph it
// is a narrow matrix. Otherwise it is a list of sums for each vertex. So it
// never grows as vertices x k.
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

  // The room that VisitChunk() needs.
  template <typename... Tall>
  size_t RoomBytes(const Tall&... tall) const {
    return ArcBytes() + RoomForRun(kChunkRows, matrix_, counts_, tall...);
  }

  // Calls `visit(weights, row of each tall...)` for a chunk of the other side's
  // vertices, in order. `weights` has an arc to each cluster that the vertex
  // has an edge to, by rising cluster. It reads no shard, and calls may
  // overlap.
  template <typename Visit, typename... Tall>
  absl::Status VisitChunk(Range chunk, char* room, Visit&& visit,
                          Tall&... tall) const {
    Arc* const weights = reinterpret_cast<Arc*>(room);
    room += ArcBytes();
    if (matrix_.rows() > 0) {
      return VisitRun(
          chunk, room,
          [&](size_t, std::span<const float> row, auto&&... rest) {
            size_t count = 0;
            for (int32_t c = 0; c < std::ssize(row); ++c) {
              weights[count] = {c, row[c]};
              count += row[c] != 0 ? 1 : 0;
            }
            visit(std::span<const Arc>(weights, count), rest...);
          },
          matrix_, tall...);
    }
    TallReader<Arc> arcs(arcs_, starts_.ItemsAround(chunk.begin));
    WEFT_RETURN_IF_ERROR(VisitRun(
        chunk, room,
        [&](size_t, uint32_t edges, auto&&... rest) {
          size_t count = 0;
          for (size_t places = std::min<size_t>(edges, k_); places > 0;
               --places)
            count += (weights[count] = arcs.Next()).weight != 0 ? 1 : 0;
          visit(std::span<const Arc>(weights, count), rest...);
        },
        counts_, tall...));
    return arcs.status();
  }

  // The same for all vertices, many at a time.
  template <typename Visit, typename... Tall>
  absl::Status Map(Engine& engine, Visit visit, Tall&... tall) const {
    return ForEachChunk(engine, vertices(), RoomBytes(tall...),
                        [&](Range chunk, char* room) {
                          return VisitChunk(chunk, room, visit, tall...);
                        });
  }

  // As ReduceRows(), with `add(part, weights, row of each tall...)`.
  template <typename Part, typename Add, typename Merge, typename... Tall>
  absl::Status Reduce(Engine& engine, const Part& zero, Add add, Merge merge,
                      Tall&... tall) const {
    return ReduceRuns(
        RowRuns(engine, vertices(), kChunkRows, RoomBytes(tall...)), zero,
        [&](Part& part, Range chunk, char* room) {
          return VisitChunk(
              chunk, room, [&](auto&&... values) { add(part, values...); },
              tall...);
        },
        merge);
  }

 private:
  Range vertices() const {
    return {0, std::max(matrix_.rows(), counts_.rows())};
  }
  size_t ArcBytes() const {
    return RoundUp(k_ * sizeof(Arc), TallBytes::kPanelBytes);
  }

  absl::Status SumLists(Engine& engine, Side side, const Labels& labels,
                        const Reweigh& reweigh);

  size_t k_ = 0;
  TallMatrix matrix_;
  // A vertex has a place for each of its edges, but no more than k. Spare
  // places have a weight of 0.
  TallVector<Arc> arcs_;
  TallVector<uint32_t> counts_;  // Of edges.
  ChunkStarts starts_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_TALLY_H_
