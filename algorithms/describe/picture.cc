#include "algorithms/describe/picture.h"

#include <numeric>

#include "algorithms/labels/labels.h"
#include "engine/pass/edges.h"
#include "engine/pass/slot_parts.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kMostCells = 256;
// A sample of this many edges puts 64 in the average cell.
constexpr size_t kEnoughEdges = size_t{1} << 22;
constexpr size_t kMostFlowClusters = 24;

// A vertex's row or column in each of the three matrices.
struct Place {
  uint8_t before;
  uint8_t after;
  uint8_t flow;
};

absl::StatusOr<TallVector<Place>> PlaceVertices(Engine& engine, Side side,
                                                const Labels& labels, size_t k,
                                                const Picture& picture) {
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> next,
                        ClusterSizes(engine, labels, k));
  next.push_back(0);  // For the vertices in no cluster.
  std::exclusive_scan(next.begin(), next.end(), next.begin(), uint64_t{0});

  // Inside a cluster, vertices are placed in the order of their ids. The store
  // numbers its columns otherwise, so the entries are visited at random.
  union Entry {
    uint32_t cluster;
    Place place;
  };
  const size_t count = labels.rows();
  WEFT_ASSIGN_OR_RETURN(auto entries, NewPaged<Entry>(engine, count));
  WEFT_RETURN_IF_ERROR(VisitRows(
      engine, entries.is_paged(),
      [&](size_t vertex, int32_t label) {
        entries.Mutable(vertex).cluster = label == kNoCluster ? k : label;
      },
      labels));
  // This is position * cells / count, without a division. The half keeps a
  // whole quotient from rounding down.
  const auto cell = [cells = static_cast<int64_t>(picture.cells[side]),
                     share =
                         1 / static_cast<double>(count)](uint64_t position) {
    return static_cast<uint8_t>(
        (static_cast<double>(static_cast<int64_t>(position) * cells) + 0.5) *
        share);
  };
  uint64_t rank = 0;
  WEFT_RETURN_IF_ERROR(engine.store().ForEachNumber(side, [&](uint32_t vertex) {
    Entry& entry = entries.Mutable(vertex);
    const size_t cluster = entry.cluster;
    entry.place = {
        cell(rank++), cell(next[cluster]++),
        static_cast<uint8_t>(std::min(cluster, picture.flow_clusters))};
    return absl::OkStatus();
  }));

  return FromPaged(engine, entries, [](Entry entry) { return entry.place; });
}

}  // namespace

absl::StatusOr<Picture> DrawPicture(Engine& engine,
                                    const PerSide<const Labels*>& labels,
                                    size_t k) {
  engine.BeginPhase("picture", 1);
  Picture picture = {.flow_clusters = std::min(k, kMostFlowClusters)};
  PerSide<TallVector<Place>> places;
  for (const Side side : kSides) {
    picture.cells[side] = std::min(engine.vertices(side), kMostCells);
    WEFT_ASSIGN_OR_RETURN(
        places[side], PlaceVertices(engine, side, *labels[side], k, picture));
  }
  const size_t width = picture.cells.right;
  const size_t flow_width = picture.flow_clusters + 1;
  picture.before = picture.after =
      std::vector<uint32_t>(picture.cells.left * width);
  picture.flows.resize(flow_width * flow_width);
  picture.stride = (engine.store().manifest().edges / kEnoughEdges) | 1;
  // The counts stay in the parts until the end, since their order makes no
  // difference.
  SlotParts<Picture> parts(engine, picture,
                           2 * picture.before.size() * sizeof(uint32_t));
  WEFT_RETURN_IF_ERROR(ReduceEdges(
      engine, places, parts.all(),
      [width, flow_width](Picture& part, Place left, Place right,
                          float weight) {
        ++part.before[left.before * width + right.before];
        ++part.after[left.after * width + right.after];
        part.flows[left.flow * flow_width + right.flow] += weight;
      },
      [&](Picture& part) {
        for (size_t i = 0; i < part.flows.size(); ++i)
          picture.flows[i] += std::exchange(part.flows[i], 0);
      },
      {.stride = picture.stride}));
  picture.before = parts.TakeSum(&Picture::before);
  picture.after = parts.TakeSum(&Picture::after);
  return picture;
}

}  // namespace weft
