#include "engine/levels/fold_groups.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <vector>

#include "engine/levels/level_writer.h"
#include "engine/levels/node_arrays.h"
#include "engine/lists/edge_lists.h"
#include "engine/pass/slot_parts.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The weights between pairs of groups. A small table adds up those of the pairs
// that come often, and a spool takes the ones that it drops. So a pair may be
// listed several times.
class GroupLinks {
 public:
  struct Link {
    int32_t low;
    int32_t high;
    double weight;
  };

  static absl::StatusOr<GroupLinks> Create(Engine& engine) {
    GroupLinks links;
    WEFT_ASSIGN_OR_RETURN(links.table_,
                          NewNodeArray<Link>(engine, size_t{1} << kTableBits));
    links.spool_ = Spool::Create(engine, engine.store().manifest().edges);
    return links;
  }

  void Add(int32_t a, int32_t b, double weight) {
    if (a == b) return;
    const auto [low, high] = std::minmax(a, b);
    Link& link = table_[(uint64_t{static_cast<uint32_t>(low)} << 32 | high) *
                            0x9E3779B97F4A7C15 >>
                        (64 - kTableBits)];
    if (link.low != low || link.high != high)
      Drop(std::exchange(link, {low, high, 0}));
    link.weight += weight;
  }

  absl::Status Finish() {
    for (const Link link : table_) Drop(link);
    table_ = {};
    Flush();
    return status_;
  }

  // After Finish(): calls `visit(group, arc)` for both ends of each link.
  template <typename Visit>
  absl::Status ForEachArc(Visit visit) const {
    std::vector<Link> links;
    for (size_t first = 0; first < spool_->size();
         first += kBatch * sizeof(Link)) {
      const Range bytes = Slice(first, kBatch * sizeof(Link), spool_->size());
      links.resize(bytes.size() / sizeof(Link));
      WEFT_ASSIGN_OR_RETURN(
          const char* in,
          spool_->Borrow(bytes, reinterpret_cast<char*>(links.data())));
      std::memmove(links.data(), in, bytes.size());
      for (const auto [low, high, weight] : links) {
        visit(low, Arc{high, static_cast<float>(weight)});
        visit(high, Arc{low, static_cast<float>(weight)});
      }
    }
    return absl::OkStatus();
  }

 private:
  static constexpr int kTableBits = 16;
  static constexpr size_t kBatch = 8192;

  void Drop(Link link) {
    if (link.weight > 0) dropped_.push_back(link);
    if (dropped_.size() == kBatch) Flush();
  }
  void Flush() {
    if (status_.ok())
      status_ = spool_->Append(AsBytes(std::span(dropped_))).status();
    dropped_.clear();
  }

  Buffer<Link> table_;
  std::vector<Link> dropped_;
  std::shared_ptr<Spool> spool_;
  absl::Status status_;
};

// One pass. Returns the weight of all edges.
absl::StatusOr<double> LinkGroups(Engine& engine, const PerSide<Labels>& groups,
                                  size_t count, GroupLinks& links) {
  // The first groups are those of the popular columns, and have most of the
  // edges. Their links are summed in parallel, in a table for each slot. The
  // sums are exact.
  constexpr size_t kMostInTable = 256;
  const auto first = static_cast<int32_t>(std::min(count, kMostInTable));
  struct Table {
    std::vector<double> weights;
    double total = 0;
  };
  const size_t cells = static_cast<size_t>(first) * first;
  SlotParts<Table> tables(engine, {std::vector<double>(cells)},
                          cells * sizeof(double));
  const Side rows = engine.store().row_side();
  const auto tabulate = [&](const ArcLists& sums, size_t slot) {
    Table& table = tables.all()[slot];
    double total = 0;
    WEFT_RETURN_IF_ERROR(VisitRange(
        sums.keys,
        [&](size_t row, int32_t group) {
          const std::span<Arc> arcs = sums[row];
          total += TotalWeight(arcs);
          if (group >= first) return;
          ArcLists::Bounds& kept = sums.bounds[row - sums.keys.begin];
          kept.end = kept.begin;
          for (const Arc arc : arcs) {
            if (arc.head < first) {
              table.weights[group * first + arc.head] += arc.weight;
            } else {
              sums.arcs[kept.end++] = arc;
            }
          }
        },
        groups[rows]));
    table.total += total;
    return absl::OkStatus();
  };
  const auto link_the_rest = [&](const ArcLists& sums, size_t /*slot*/) {
    return VisitRange(
        sums.keys,
        [&](size_t row, int32_t group) {
          for (const auto [head, weight] : sums[row])
            links.Add(group, head, weight);
        },
        groups[rows]);
  };
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists, EdgeLists::Create(engine, rows));
  WEFT_RETURN_IF_ERROR(lists.VisitSums(
      groups[Other(rows)], {count, ToLevelWeights(engine.store())},
      {tables.all().size(), tabulate, link_the_rest}));

  const std::vector<double> weights = tables.TakeSum(&Table::weights);
  for (int32_t cell = 0; cell < first * first; ++cell) {
    if (weights[cell] > 0) links.Add(cell / first, cell % first, weights[cell]);
  }
  double total = 0;
  for (const Table& table : tables.all()) total += table.total;
  return total;
}

absl::Status SumDegrees(Engine& engine, Side side, const Labels& groups,
                        LevelOutline& outline) {
  WEFT_ASSIGN_OR_RETURN(const auto sums,
                        NewNodeArray<double>(engine, outline.volumes.rows()));
  WEFT_RETURN_IF_ERROR(AddDegreesByLabel(engine, side, groups, sums));
  return MapRows(
      engine,
      [&, in_quanta = LevelScale(engine.store()) / kWeightQuantum](
          size_t group, PerSide<float>& volume) {
        volume[side] = static_cast<float>(std::ceil(sums[group] * in_quanta)) *
                       kWeightQuantum;
      },
      outline.volumes);
}

absl::Status CountArcs(Engine& engine, const GroupLinks& links,
                       LevelOutline& outline) {
  WEFT_ASSIGN_OR_RETURN(
      const auto counts,
      NewNodeArray<uint64_t>(engine, outline.most_arcs.rows()));
  WEFT_RETURN_IF_ERROR(
      links.ForEachArc([&](int32_t group, Arc) { ++counts[group]; }));
  return outline.most_arcs.Set(0, counts);
}

}  // namespace

absl::StatusOr<FoldedGraph> FoldGroups(Engine& engine, PerSide<Labels> groups,
                                       size_t count) {
  FoldedGraph folded;
  WEFT_ASSIGN_OR_RETURN(GroupLinks links, GroupLinks::Create(engine));
  WEFT_ASSIGN_OR_RETURN(folded.total_weight,
                        LinkGroups(engine, groups, count, links));
  WEFT_RETURN_IF_ERROR(links.Finish());

  WEFT_ASSIGN_OR_RETURN(LevelOutline outline,
                        LevelOutline::Create(engine, count));
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(SumDegrees(engine, side, groups[side], outline));
  WEFT_RETURN_IF_ERROR(CountArcs(engine, links, outline));
  WEFT_ASSIGN_OR_RETURN(
      folded.graph,
      BuildLevel(engine, outline, /*lanes=*/1, [&](ArcSorter& sorter) {
        return links.ForEachArc(
            [&](int32_t group, Arc arc) { sorter.Add(group, arc); });
      }));
  folded.owners = std::move(groups);
  return folded;
}

}  // namespace weft
