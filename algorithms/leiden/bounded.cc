#include "algorithms/leiden/bounded.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "algorithms/labels/labels.h"
#include "engine/kernels/filter.h"
#include "engine/levels/fold_groups.h"
#include "engine/levels/node_arrays.h"
#include "engine/pass/view.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Sizes = Buffer<uint32_t>;

absl::StatusOr<Sizes> SizesOf(Engine& engine, Side side,
                              const VertexPartition& communities) {
  WEFT_ASSIGN_OR_RETURN(Sizes sizes,
                        NewNodeArray<uint32_t>(engine, communities.k));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t, int32_t label) { ++sizes[label]; },
      communities.labels[side]));
  return sizes;
}

// Numbers the communities from 0 without gaps.
absl::Status CloseGaps(Engine& engine, VertexPartition& communities) {
  WEFT_ASSIGN_OR_RETURN(const auto numbers,
                        NewNodeArray<int32_t>(engine, communities.k));
  int32_t count = 0;
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t& label) {
          if (label == kNoCluster) return;
          if (numbers[label] == 0) numbers[label] = ++count;
          label = numbers[label] - 1;
        },
        communities.labels[side]));
  }
  communities.k = count;
  return absl::OkStatus();
}

// The edges inside the communities that are over `most`.
absl::StatusOr<Store> ViewOfLarge(Engine& engine,
                                  const VertexPartition& communities,
                                  const Sizes& sizes, uint64_t most) {
  const auto parts = std::make_shared<PerSide<NodeLabels>>();
  for (const Side side : kSides) {
    NodeLabels& own = (*parts)[side];
    WEFT_ASSIGN_OR_RETURN(own,
                          NewNodeArray<int32_t>(engine, engine.vertices(side)));
    WEFT_RETURN_IF_ERROR(communities.labels[side].Get(0, own));
    std::ranges::replace_if(
        own, [&](int32_t label) { return sizes[label] <= most; }, kNoCluster);
  }
  WEFT_RETURN_IF_ERROR(MoveAllToScratch(engine));
  return Recounted(engine.workspace(),
                   engine.store().Through(
                       {.filter = [parts, rows = engine.store().row_side()](
                                      uint32_t first_row, Tile& tile) {
                         KeepWithinParts(
                             tile, &(*parts)[rows][first_row],
                             &(*parts)[Other(rows)][tile.first_column]);
                       }}));
}

// No resolution parts a hub from its leaves, so those that are too many leave.
absl::Status ShedLeaves(Engine& engine, const Store& view, Side side,
                        uint64_t most, VertexPartition& communities) {
  WEFT_ASSIGN_OR_RETURN(const Sizes sizes, SizesOf(engine, side, communities));
  RecordReader records = view.Records(VerticesFile(side));
  absl::Status read;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t& label) {
        VertexRecord vertex{};
        read.Update(records.Read(vertex));
        if (vertex.neighbours != 1 || sizes[label] <= most) return;
        --sizes[label];
        label = static_cast<int32_t>(communities.k++);
      },
      communities.labels[side]));
  return read;
}

absl::Status SplitLarge(Engine& engine, Side side, uint64_t most,
                        FindCommunities find, VertexPartition& communities) {
  // A round that splits little is followed by one at a higher resolution.
  constexpr double kHarder = 3;
  constexpr double kHopeless = kHarder * kHarder * kHarder;
  double effort = 1;
  for (uint64_t excess = UINT64_MAX;;) {
    WEFT_ASSIGN_OR_RETURN(const Sizes sizes,
                          SizesOf(engine, side, communities));
    double large = 0;
    const uint64_t before = std::exchange(excess, 0);
    for (const uint32_t size : sizes) {
      large += size > most ? 1 : 0;
      excess += size > most ? size - most : 0;
    }
    if (excess == 0) return absl::OkStatus();
    if (excess > before / 2) effort *= kHarder;
    WEFT_ASSIGN_OR_RETURN(const Store view,
                          ViewOfLarge(engine, communities, sizes, most));
    if (effort > kHopeless) {
      const size_t count = communities.k;
      WEFT_RETURN_IF_ERROR(ShedLeaves(engine, view, side, most, communities));
      if (communities.k > count) continue;
    }
    // Side by side, each has a resolution of about `effort`.
    WEFT_ASSIGN_OR_RETURN(const VertexPartition pieces,
                          find(view, effort * large));
    for (const Side each : kSides) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine,
          [&](size_t, int32_t& label, int32_t piece) {
            if (sizes[label] > most)
              label = static_cast<int32_t>(communities.k) + piece;
          },
          communities.labels[each], pieces.labels[each]));
    }
    communities.k += pieces.k;
    WEFT_RETURN_IF_ERROR(CloseGaps(engine, communities));
  }
}

// Each community joins its best neighbour with room, if it is too small or,
// unless `only_small`, if that raises the modularity. Returns whether any did.
// One pass.
absl::StatusOr<bool> JoinNeighbours(Engine& engine, Side side,
                                    SizeBounds bounds, double resolution,
                                    bool only_small,
                                    VertexPartition& communities) {
  WEFT_ASSIGN_OR_RETURN(const Sizes sizes, SizesOf(engine, side, communities));
  WEFT_ASSIGN_OR_RETURN(
      FoldedGraph level,
      FoldGroups(engine, std::move(communities.labels), communities.k));
  communities.labels = std::move(level.owners);
  WEFT_ASSIGN_OR_RETURN(const auto volumes,
                        NewNodeArray<PerSide<float>>(engine, communities.k));
  WEFT_RETURN_IF_ERROR(level.graph.ScanNodes(
      [&](size_t number, Node node) { volumes[number] = node.volume; }));
  WEFT_ASSIGN_OR_RETURN(const NodeLabels parents,
                        NewNodeArray<int32_t>(engine, communities.k));
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](int32_t node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };

  bool has_joined = false;
  const auto join = [&](int32_t node, Node, const LevelReader::List& arcs) {
    if (only_small && sizes[node] >= bounds.least) return;
    const PerSide<float> own = volumes[node];
    std::pair<double, int32_t> best = {
        sizes[node] < bounds.least ? -INFINITY : 0, kNoCluster};
    arcs.ForEach([&](Arc arc) {
      const int32_t target = root(arc.head);
      if (target == node || uint64_t{sizes[target]} + sizes[node] > bounds.most)
        return;
      const double by_chance = (double{own.left} * volumes[target].right +
                                double{own.right} * volumes[target].left) /
                               level.total_weight;
      best = std::max(best, {arc.weight - resolution * by_chance, target});
    });
    if (best.second == kNoCluster) return;
    sizes[parents[node] = best.second] += sizes[node];
    for (const Side each : kSides) volumes[best.second][each] += own[each];
    has_joined = true;
  };
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, LevelReader::kBytes));
  WEFT_ASSIGN_OR_RETURN(LevelReader reader,
                        LevelReader::Create(engine.workspace().ledger()));
  for (const NodeChunk& chunk : level.graph.chunks())
    reader.Read(level.graph, chunk, kEveryNode, kNoLookahead, join);
  WEFT_RETURN_IF_ERROR(reader.status());
  for (const Side each : kSides)
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine, [&](size_t, int32_t& label) { label = root(label); },
        communities.labels[each]));
  return has_joined;
}

absl::Status DropSmall(Engine& engine, Side side, uint64_t least,
                       VertexPartition& communities) {
  WEFT_ASSIGN_OR_RETURN(const Sizes sizes, SizesOf(engine, side, communities));
  for (const Side each : kSides) {
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, int32_t& label) {
          if (sizes[label] < least) label = kNoCluster;
        },
        communities.labels[each]));
  }
  uint64_t dropped = 0;
  for (const uint32_t size : sizes) dropped += size < least ? size : 0;
  if (dropped > 0)
    engine.Warn(absl::StrFormat(
        "%d %s vertices get cluster -1, because their communities are under "
        "--min-size and have no neighbour with room",
        dropped, SideName(side)));
  return absl::OkStatus();
}

}  // namespace

absl::Status BoundCommunities(Engine& engine, Side side, SizeBounds bounds,
                              double resolution, FindCommunities find,
                              VertexPartition& communities) {
  engine.BeginPhase("bound sizes");
  const Progress::Pause pause(engine.workspace().progress());
  // In a view, vertices without edges have no community.
  for (const Side each : kSides) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t& label) {
          if (label == kNoCluster)
            label = static_cast<int32_t>(communities.k++);
        },
        communities.labels[each]));
  }
  WEFT_RETURN_IF_ERROR(
      SplitLarge(engine, side, bounds.most, find, communities));
  // The small ones choose first, while there is room.
  for (const bool only_small : {true, false}) {
    for (bool goes_on = !only_small || bounds.least > 0; goes_on;) {
      WEFT_ASSIGN_OR_RETURN(
          goes_on, JoinNeighbours(engine, side, bounds, resolution, only_small,
                                  communities));
      WEFT_RETURN_IF_ERROR(CloseGaps(engine, communities));
    }
  }
  WEFT_RETURN_IF_ERROR(DropSmall(engine, side, bounds.least, communities));
  return CloseGaps(engine, communities);
}

}  // namespace weft
