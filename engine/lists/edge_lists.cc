#include "engine/lists/edge_lists.h"

#include <algorithm>
#include <atomic>

#include "engine/lists/arc_sorter.h"
#include "engine/lists/popular_sums.h"
#include "engine/lists/row_lists.h"
#include "engine/pass/sweep.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"

namespace weft {
namespace {

// A sweep over the first `stripes`, whose blocks have the `heads` of their
// rows.
Sweep SweepWithHeads(const Labels& heads, const Reweigh& reweigh,
                     size_t stripes) {
  return {.stripes = {0, stripes},
          .width = 1,
          .reweigh = reweigh,
          .end = [&heads](const RowBlock& block) {
            return heads.Read(block.rows, {0, sizeof(int32_t)}, block.values,
                              sizeof(int32_t));
          }};
}

const int32_t* HeadsOf(const RowBlock& block) {
  return reinterpret_cast<const int32_t*>(block.values);
}

// A sorter for the `columns`, whose lanes are those of a sweep.
absl::StatusOr<ArcSorter> SorterFor(Engine& engine,
                                    const TallVector<uint32_t>& counts,
                                    Range columns, const Sweep& sweep) {
  ArcSorter::Lanes lanes = {std::max<size_t>(sweep.lanes.size(), 1)};
  for (const Range lane : sweep.lanes)
    lanes.first_keys.push_back(ColumnsOf(engine.store(), lane).begin);
  return ArcSorter::Create(engine, counts, columns, lanes);
}

void AddColumns(const Tile& tile, const int32_t* heads, ArcSorter& sorter) {
  constexpr size_t kAhead = 24;

  tile.WithWeights(
      [&, first = tile.first_column, columns = tile.columns](auto weight_at) {
        for (size_t segment = 0, edge = 0; segment < tile.segments; ++segment) {
          const int32_t head = heads[tile.rows[segment]];
          for (const size_t end = edge + tile.lengths[segment]; edge < end;
               ++edge) {
            if (edge + 2 * kAhead < tile.edges)
              sorter.Prefetch(first + columns[edge + 2 * kAhead],
                              first + columns[edge + kAhead]);
            sorter.Add(first + columns[edge], {head, weight_at(edge)});
          }
        }
      });
}

size_t LeadingStripes(const Store& store, size_t width) {
  constexpr uint64_t kMostSortedEdges = uint64_t{1} << 24;
  size_t count = DenseStripes(store, width, UINT64_MAX);
  for (uint64_t edges = 0;
       count < store.stripes().size() && edges < kMostSortedEdges; ++count)
    edges += store.stripes()[count].edges;
  return count;
}

}  // namespace

absl::StatusOr<EdgeLists> EdgeLists::Create(Engine& engine, Side side) {
  EdgeLists lists(engine, side);
  WEFT_ASSIGN_OR_RETURN(lists.counts_, NeighbourCounts(engine, side));
  return lists;
}

absl::Status EdgeLists::Visit(const Labels& heads, const Reweigh& reweigh,
                              const ListVisitor& visitor) const {
  engine_->CountPass();
  if (are_rows())
    return VisitRowLists(*engine_, counts_, heads, reweigh, visitor);
  Sweep sweep =
      SweepWithHeads(heads, reweigh, engine_->store().stripes().size());
  sweep.lanes = CutLanes(*engine_, sweep.stripes);
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      SorterFor(*engine_, counts_, {0, counts_.rows()}, sweep));
  sweep.scatter = [&](const RowBlock& block, const Tile& tile) {
    AddColumns(tile, HeadsOf(block), sorter);
  };
  WEFT_RETURN_IF_ERROR(RunSweep(*engine_, sweep));
  return std::move(sorter).Drain(visitor);
}

absl::Status EdgeLists::VisitSums(const Labels& heads, const Summing& how,
                                  const ListVisitor& visitor) const {
  Engine& engine = *engine_;
  WEFT_ASSIGN_OR_RETURN(ListSummer summer,
                        ListSummer::Create(engine, how.k, how.sums));
  if (are_rows()) return Visit(heads, how.reweigh, summer.Into(visitor));

  engine.CountPass();
  const Store& store = engine.store();
  WEFT_ASSIGN_OR_RETURN(PopularSums popular,
                        PopularSums::Create(engine, how.k, how.sums));
  Sweep sweep = SweepWithHeads(heads, how.reweigh,
                               how.reach == Reach::kAll
                                   ? store.stripes().size()
                                   : LeadingStripes(store, how.k + 1));
  sweep.stripes_apart = popular.stripes_apart();
  sweep.lanes = CutLanes(engine, {sweep.stripes_apart, sweep.stripes.end});
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      SorterFor(engine, counts_,
                ColumnsOf(store, {popular.stripes(), sweep.stripes.end}),
                sweep));
  sweep.scatter =
      sweep.scatter_apart = [&](const RowBlock& block, const Tile& tile) {
        if (tile.stripe < popular.stripes()) {
          popular.Add(tile, HeadsOf(block), block.slot);
        } else {
          AddColumns(tile, HeadsOf(block), sorter);
        }
      };
  WEFT_RETURN_IF_ERROR(RunSweep(engine, sweep));

  Buffer<double> sums = std::move(popular).Finish(engine.workspace());
  WEFT_RETURN_IF_ERROR(summer.VisitDense(engine.workspace(), sums, visitor));
  sums = {};
  return std::move(sorter).Drain(summer.Into(visitor));
}

absl::StatusOr<GroupedEdges> GroupEdges(Engine& engine, Side side,
                                        const Labels& heads,
                                        const Reweigh& reweigh) {
  WEFT_ASSIGN_OR_RETURN(EdgeLists lists, EdgeLists::Create(engine, side));
  GroupedEdges edges;
  WEFT_ASSIGN_OR_RETURN(
      edges.starts, ChunkStarts::Of(engine, std::identity(), lists.counts()));
  if (edges.starts.total() != engine.store().manifest().edges)
    return MiscountedEdges();
  WEFT_ASSIGN_OR_RETURN(edges.arcs,
                        TallVector<Arc>::Create(engine, edges.starts.total()));

  // Full lists lie end to end, and a list that is not full leaves arcs missing.
  std::atomic<uint64_t> written = 0;
  const auto write = [&](const ArcLists& some, uint64_t skipped) {
    const std::span all(some[some.keys.begin].begin(),
                        some[some.keys.end - 1].end());
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t start,
        edges.starts.StartOf(some.keys.begin, std::identity(), lists.counts()));
    if (start + skipped + all.size() > edges.arcs.rows())
      return MiscountedEdges();
    written += all.size();
    return edges.arcs.Set(start + skipped, all);
  };
  uint64_t in_parts = 0;
  WEFT_RETURN_IF_ERROR(lists.Visit(
      heads, reweigh,
      {.prepare = [&](const ArcLists& some, size_t) { return write(some, 0); },
       .take_part =
           [&](const ArcLists& part, size_t) {
             return write(
                 part,
                 std::exchange(in_parts,
                               part.is_last
                                   ? 0
                                   : in_parts + part[part.keys.begin].size()));
           }}));
  if (written != edges.arcs.rows()) return MiscountedEdges();
  edges.counts = std::move(lists).counts();
  return edges;
}

}  // namespace weft
