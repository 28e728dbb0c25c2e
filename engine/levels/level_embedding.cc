#include "engine/levels/level_embedding.h"

#include <cmath>
#include <numeric>

#include "engine/kernels/sparse.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr double kRegularisation = 0.1;

size_t BlockWidth(size_t nodes, size_t rank) {
  return std::min(nodes, RoundUp(rank + 5, kLanes));
}

// (I + D^-1/2 W D^-1/2) / 2, which is positive semidefinite.
class LazyWalk {
 public:
  static constexpr uint64_t kBytesPerNode = (2 * kLanes + 1) * sizeof(float);

  static absl::StatusOr<LazyWalk> Create(LevelWorkers& workers,
                                         const LevelGraph& graph) {
    LazyWalk walk(workers, graph);
    MemoryLedger& ledger = workers.engine().workspace().ledger();
    constexpr const char* kPurpose = "the coarse graph's vectors";
    WEFT_ASSIGN_OR_RETURN(
        walk.scales_, Buffer<float>::Allocate(ledger, graph.size(), kPurpose));
    for (Buffer<float>* panel : {&walk.in_, &walk.out_}) {
      WEFT_ASSIGN_OR_RETURN(
          *panel,
          Buffer<float>::Allocate(ledger, graph.size() * kLanes, kPurpose));
    }
    WEFT_RETURN_IF_ERROR(
        walk.ForEachList([&](int32_t node, const LevelReader::List& arcs) {
          double degree = 0;
          arcs.ForEach([&](Arc arc) { degree += arc.weight; });
          walk.scales_[node] = static_cast<float>(degree);
        }));
    const double mean =
        std::accumulate(walk.scales_.begin(), walk.scales_.end(), 0.0) /
        static_cast<double>(graph.size());
    for (float& scale : walk.scales_) {
      if (scale > 0)
        scale =
            static_cast<float>(1 / std::sqrt(scale + kRegularisation * mean));
    }
    return walk;
  }

  // One sweep over the arcs for each panel of `x`.
  absl::StatusOr<TallMatrix> Multiply(const TallMatrix& x) {
    WEFT_ASSIGN_OR_RETURN(
        TallMatrix y,
        TallMatrix::Create(workers_.engine(), x.rows(), x.columns()));
    for (size_t first = 0; first < x.row_bytes(); first += sizeof(Row)) {
      const Range bytes = Slice(first, sizeof(Row), x.row_bytes());
      WEFT_RETURN_IF_ERROR(
          x.Read({0, x.rows()}, bytes, in_.data(), sizeof(Row)));
      std::ranges::copy(in_, out_.begin());
      WEFT_RETURN_IF_ERROR(
          ForEachList([&](int32_t node, const LevelReader::List& arcs) {
            Row sum = Row::Zero();
            arcs.ForEach([&](Arc arc) {
              sum += arc.weight * scales_[arc.head] * RowIn(in_, arc.head);
            });
            RowIn(out_, node) = (RowIn(in_, node) + scales_[node] * sum) / 2;
          }));
      WEFT_RETURN_IF_ERROR(
          y.Write({0, y.rows()}, bytes, out_.data(), sizeof(Row)));
    }
    return y;
  }

 private:
  using Row = Eigen::Vector<float, kLanes>;

  LazyWalk(LevelWorkers& workers, const LevelGraph& graph)
      : workers_(workers), graph_(graph) {}

  static Eigen::Map<Row> RowIn(Buffer<float>& panel, size_t node) {
    return Eigen::Map<Row>(&panel[node * kLanes]);
  }

  // Visits the nodes that have arcs, in parallel.
  template <typename Visit>
  absl::Status ForEachList(Visit visit) {
    return workers_.ForEach(
        graph_.chunks().size(), graph_.arc_count(),
        [&](LevelWorkers::Worker& worker, size_t chunk) {
          worker.reader.Read(
              graph_, graph_.chunks()[chunk], kEveryNode, kNoLookahead,
              [&](int32_t node, const Node&, const LevelReader::List& arcs) {
                visit(node, arcs);
              });
        });
  }

  LevelWorkers& workers_;
  const LevelGraph& graph_;
  Buffer<float> scales_;
  Buffer<float> in_;
  Buffer<float> out_;
};

}  // namespace

absl::StatusOr<TallEigenpairs> EmbedLevel(LevelWorkers& workers,
                                          const LevelGraph& graph,
                                          FilterOptions options,
                                          uint64_t seed) {
  Engine& engine = workers.engine();
  WEFT_ASSIGN_OR_RETURN(LazyWalk walk, LazyWalk::Create(workers, graph));
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix start,
      TallMatrix::Create(engine, graph.size(),
                         BlockWidth(graph.size(), options.rank)));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [seed](size_t node, std::span<float> values) {
        Random random(seed, node);
        for (float& value : values)
          value = static_cast<float>(2 * random.Uniform() - 1);
      },
      start));
  WEFT_RETURN_IF_ERROR(Orthonormalise(engine, start).status());
  options.largest = 1;
  WEFT_ASSIGN_OR_RETURN(
      TallEigenpairs pairs,
      FilteredEigenpairs(
          engine, [&](const TallMatrix& x) { return walk.Multiply(x); },
          std::move(start), options));
  pairs.values = 2 * pairs.values.array() - 1;
  engine.RecordSvd(pairs.convergence);
  return pairs;
}

Demand EmbedLevelDemand(uint64_t nodes, size_t rank) {
  const size_t width = BlockWidth(nodes, rank);
  return {.order = width,
          .tall_bytes = 3 * TallMatrix::BytesFor(nodes, width),
          .buffer_bytes = nodes * LazyWalk::kBytesPerNode};
}

}  // namespace weft
