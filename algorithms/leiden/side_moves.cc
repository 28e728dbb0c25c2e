#include "algorithms/leiden/side_moves.h"

#include "algorithms/labels/labels.h"
#include "algorithms/multilevel/null_model.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/levels/fold.h"
#include "engine/levels/node_arrays.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "io/parallel/own_lines.h"

namespace weft {
namespace {

// A move of a side that raises the modularity by less than this is the last.
constexpr double kLeastSideGain = 5e-4;

}  // namespace

absl::StatusOr<SideMover> SideMover::Create(Engine& engine, double resolution) {
  SideMover mover(engine, resolution);
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(EdgeLists lists, EdgeLists::Create(engine, side));
    mover.lists_.push_back(std::move(lists));
    WEFT_ASSIGN_OR_RETURN(mover.degrees_[side], Degrees(engine, side));
  }
  return mover;
}

Demand SideMover::DemandFor(const Store& store, size_t moves) {
  // The columns that have fewer edges than there are communities are sorted.
  constexpr uint64_t kTypicalCommunities = 64;
  const uint64_t sorted = TallVector<Arc>::BytesFor(
      std::min(store.manifest().edges,
               kTypicalCommunities * store.vertices(store.column_side())));
  return {.tall_bytes = VertexVectorBytes(store, 3) + sorted,
          .passes = moves,
          .traffic = {sorted / 2, moves * sorted / 2, moves / 2}};
}

absl::Status SideMover::Climb(Side first, size_t most, double inertia,
                              VertexPartition& communities) const {
  double modularity = -1;
  const auto move = [&](size_t step) -> absl::StatusOr<bool> {
    const double before = modularity;
    WEFT_ASSIGN_OR_RETURN(
        modularity, Move(step % 2 == 0 ? first : Other(first), communities.k,
                         inertia, communities.labels));
    return step + 1 < most && modularity - before >= kLeastSideGain;
  };
  return Resumable(engine_, move, communities, modularity);
}

absl::StatusOr<double> SideMover::Move(Side side, size_t k, double inertia,
                                       PerSide<Labels>& labels) const {
  const Store& store = engine_.store();
  const Labels& across = labels[Other(side)];
  // The share of a vertex's weight that chance would put into each community.
  WEFT_ASSIGN_OR_RETURN(const auto by_chance, NewNodeArray<double>(engine_, k));
  const double factor =
      kTowardsMerging * resolution_ / store.manifest().total_weight;
  WEFT_RETURN_IF_ERROR(SumByLabel(
      engine_, across, by_chance.first(k),
      [factor](double degree) { return factor * degree; },
      degrees_[Other(side)]));

  struct Choice {
    int32_t community = kNoCluster;
    double merit = 0;
    double gain = 0;
  };
  const double scale = LevelScale(store);
  // In whole quanta, so that the order of the vertices makes no difference.
  struct alignas(kOwnLines) Gain {
    int64_t quanta = 0;
  };
  std::vector<Gain> gains(engine_.workspace().most_slots());
  const auto choose = [&](size_t slot, size_t, std::span<const Arc> sums,
                          double weight_of_vertex, int32_t& own) {
    const double degree = scale * weight_of_vertex;
    Choice best;
    for (const auto [community, weight] : sums) {
      if (community == kNoCluster) continue;
      const double gain = weight - degree * by_chance[community];
      const double merit = gain + (community == own ? inertia * degree : 0);
      if (merit > best.merit ||
          (merit == best.merit && community < best.community))
        best = {community, merit, gain};
    }
    own = best.community;
    gains[slot].quanta += static_cast<int64_t>(best.gain / kWeightQuantum);
  };
  WEFT_RETURN_IF_ERROR(lists_[side == Side::kLeft ? 0 : 1].MapSums(
      across, {.k = k, .reweigh = ToLevelWeights(store), .slots = gains.size()},
      choose, degrees_[side], labels[side]));
  int64_t quanta = 0;
  for (const Gain& gain : gains) quanta += gain.quanta;
  return static_cast<double>(quanta) * kWeightQuantum / scale /
         store.manifest().total_weight;
}

}  // namespace weft
