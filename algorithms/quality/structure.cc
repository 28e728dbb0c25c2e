#include "algorithms/quality/structure.h"

#include "algorithms/quality/ebmd.h"
#include "engine/pass/edges.h"
#include "engine/pass/slot_parts.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The vertices that a cluster has on one side.
struct Members {
  void operator+=(const Members& other) {
    extent += other.extent;
    weight += other.weight;
  }

  Extent extent;
  double weight = 0;
};

// The edges that have both ends in a cluster.
struct Inside {
  void operator+=(const Inside& other) {
    edges += other.edges;
    weight += other.weight;
  }

  uint64_t edges = 0;
  double weight = 0;
};
static_assert(2 * sizeof(Members) + sizeof(Inside) <=
              kStructureBytesPerCluster);

}  // namespace

absl::StatusOr<Structure> MeasureStructure(Engine& engine,
                                           const PerSide<Labels>& labels,
                                           size_t k) {
  constexpr const char* kPurpose = "so many clusters";
  MemoryLedger& ledger = engine.workspace().ledger();
  PerSide<Buffer<Members>> members;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(members[side],
                          Buffer<Members>::Allocate(ledger, k, kPurpose));
    WEFT_RETURN_IF_ERROR(SumVerticesByLabel(
        engine, side, labels[side], members[side].first(k),
        [](const VertexRecord& vertex) {
          return Members{{1, vertex.neighbours}, vertex.degree};
        }));
  }
  WEFT_ASSIGN_OR_RETURN(const auto inside,
                        Buffer<Inside>::Allocate(ledger, k, kPurpose));
  using Part = LabelSums<Inside>;
  SlotParts<Part> parts(engine, Part(k), Part::BytesFor(k, kMaxBlockRows));
  WEFT_RETURN_IF_ERROR(ReduceEdges(
      engine, labels, parts.all(),
      [](Part& sums, int32_t left, int32_t right, float weight) {
        if (left == right && left != kNoCluster) sums[left] += {1, weight};
      },
      [&](Part& sums) { sums.MoveTo(inside); }));

  const Manifest& graph = engine.store().manifest();
  const CoClusterScore ebmd(CoClusterScore::Kind::kEbmd, graph.vertices,
                            graph.edges);
  const double total = graph.total_weight;
  Structure structure{};
  for (size_t c = 0; c < k; ++c) {
    const double left = members.left[c].weight;
    const double right = members.right[c].weight;
    structure.modularity +=
        inside[c].weight / total - left / total * right / total;
    structure.by_chance += left / total * right / total;
    if (left + right > 0)
      structure.normalised_cut +=
          std::max(0.0, 1 - 2 * inside[c].weight / (left + right));
    structure.ebmd +=
        ebmd(inside[c].edges, members.left[c].extent, members.right[c].extent);
  }
  return structure;
}

}  // namespace weft
