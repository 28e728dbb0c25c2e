#include "engine/lists/edge_lists.h"

#include <algorithm>
#include <atomic>
#include <bit>

#include "engine/lists/arc_sorter.h"
#include "engine/pass/sweep.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

// The lists of a block of rows. They need no sorting, because all their arcs
// are in that block.
class BlockLists {
 public:
  static uint64_t BytesFor(const Store& store) {
    return (MostEdges(store) + kMaxBlockRows + 1) * sizeof(Arc);
  }

  absl::Status Allocate(Engine& engine) {
    MemoryLedger& ledger = engine.workspace().ledger();
    const Store& store = engine.store();
    const size_t rows =
        std::ranges::max(store.blocks(), {}, &BlockRecord::rows).rows;
    WEFT_ASSIGN_OR_RETURN(bounds_, Buffer<ArcLists::Bounds>::Allocate(
                                       ledger, rows + 1, "lists of edges"));
    WEFT_ASSIGN_OR_RETURN(
        arcs_, Buffer<Arc>::Allocate(ledger, MostEdges(store), "lists of edges",
                                     Fill::kAnything));
    return absl::OkStatus();
  }

  // A row that is too long for a block goes a tile at a time, as a part.
  absl::Status Begin(const RowBlock& block,
                     const TallVector<uint32_t>& counts) {
    const std::span sizes(reinterpret_cast<uint32_t*>(block.values),
                          block.rows.size());
    WEFT_RETURN_IF_ERROR(counts.Get(block.rows.begin, sizes));
    lists_ = {block.rows, bounds_.data(), arcs_.data(),
              /*is_part=*/sizes[0] > arcs_.size()};
    if (lists_.is_part && sizes.size() > 1) return MiscountedEdges();
    uint32_t end = 0;
    for (size_t row = 0; row < sizes.size(); ++row) {
      bounds_[row] = {end, end};
      end = std::min<uint64_t>(uint64_t{end} + sizes[row], arcs_.size());
    }
    bounds_[sizes.size()] = {end, end};
    return absl::OkStatus();
  }

  // Arcs beyond a list's size are dropped. `heads` are those of the stripe.
  void Add(const Tile& tile, const int32_t* heads) const {
    tile.WithWeights([&](auto weight_at) {
      for (size_t segment = 0, end = 0; segment < tile.segments; ++segment) {
        size_t edge = std::exchange(end, end + tile.lengths[segment]);
        ArcLists::Bounds* const own = &bounds_[tile.rows[segment]];
        if (end - edge > own[1].begin - own->end) continue;
        Arc* to = &arcs_[std::exchange(own->end, own->end + (end - edge))];
        for (; edge < end; ++edge)
          *to++ = {heads[tile.columns[edge]], weight_at(edge)};
      }
    });
  }

  ArcLists& lists() { return lists_; }

 private:
  static size_t MostEdges(const Store& store) {
    return std::max(
        std::min(store.manifest().block_edge_limit, store.manifest().edges),
        std::min(ArcLists::kShortestInParts, store.manifest().edges));
  }

  Buffer<ArcLists::Bounds> bounds_;
  Buffer<Arc> arcs_;
  ArcLists lists_;
};

absl::Status VisitByBlocks(Engine& engine, const TallVector<uint32_t>& counts,
                           std::span<const int32_t> heads,
                           const Reweigh& reweigh, const ListVisitor& visitor) {
  std::vector<BlockLists> slots(std::min(
      {visitor.slots, engine.plan().blocks_in_flight,
       engine.workspace().SlotsWithin(engine.sorting_bytes(),
                                      BlockLists::BytesFor(engine.store()))}));
  for (BlockLists& slot : slots) WEFT_RETURN_IF_ERROR(slot.Allocate(engine));
  absl::Status parts_taken;
  return RunSweep(
      engine, {.stripes = {0, engine.store().stripes().size()},
               .width = 1,
               .reweigh = reweigh,
               .most_slots = slots.size(),
               .begin =
                   [&](const RowBlock& block) {
                     return slots[block.slot].Begin(block, counts);
                   },
               .gather =
                   [&](const RowBlock& block, const Tile& tile) {
                     BlockLists& slot = slots[block.slot];
                     if (!slot.lists().is_part)
                       slot.Add(tile, &heads[tile.first_column]);
                   },
               .end =
                   [&](const RowBlock& block) {
                     const ArcLists& lists = slots[block.slot].lists();
                     return lists.is_part ? absl::OkStatus()
                                          : visitor.prepare(lists, block.slot);
                   },
               .scatter =
                   [&](const RowBlock& block, const Tile& tile) {
                     ArcLists part = slots[block.slot].lists();
                     if (!part.is_part || !parts_taken.ok()) return;
                     slots[block.slot].Add(tile, &heads[tile.first_column]);
                     part.is_last = false;
                     parts_taken = visitor.take(part, block.slot);
                     part.bounds->end = 0;
                   },
               .finish =
                   [&](const RowBlock& block) {
                     WEFT_RETURN_IF_ERROR(parts_taken);
                     return visitor.take(slots[block.slot].lists(), block.slot);
                   }});
}

// For a budget that has no room for the heads of all columns.
absl::Status AddRowsByStripes(Engine& engine, const Labels& heads,
                              const Reweigh& reweigh, ArcSorter& sorter) {
  const std::vector<Range> groups =
      StripeGroups(engine, engine.plan().resident_columns);
  for (const Range group : groups) {
    const Range columns = ColumnsOf(engine.store(), group);
    WEFT_ASSIGN_OR_RETURN(const auto resident,
                          Buffer<int32_t>::Allocate(engine.workspace().ledger(),
                                                    columns.size(), "a panel"));
    WEFT_RETURN_IF_ERROR(heads.Get(columns.begin, resident));
    WEFT_RETURN_IF_ERROR(RunSweep(
        engine,
        {.stripes = group,
         .reweigh = reweigh,
         .share_of_pass = 1 / static_cast<double>(groups.size()),
         .scatter = [&](const RowBlock& block, const Tile& tile) {
           const int32_t* const of_stripe =
               &resident[tile.first_column - columns.begin];
           tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
             sorter.Add(block.rows.begin + row, {of_stripe[column], weight});
           });
         }}));
  }
  return absl::OkStatus();
}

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

// The leading stripes for which a row of `width` sums for each column is
// smaller than the lists, as far as those rows fit in `bytes`.
size_t DenseStripes(const Store& store, size_t width, uint64_t bytes) {
  size_t count = 0;
  for (const StripeRecord& stripe : store.stripes()) {
    if (stripe.edges < uint64_t{stripe.columns} * width ||
        (uint64_t{stripe.first_column} + stripe.columns) * width *
                sizeof(double) >
            bytes)
      break;
    ++count;
  }
  return count;
}

// Those of the `dense` stripes that have too many edges for one lane, as far as
// a copy of their sums for each slot is worth its time and fits in `bytes`.
size_t StripesApart(const Engine& engine, size_t dense, size_t width,
                    uint64_t bytes) {
  const Store& store = engine.store();
  size_t count = 0;
  for (const StripeRecord& stripe : store.stripes().first(dense)) {
    const uint64_t copies = MostSlots(engine) * width;
    if (stripe.edges * engine.workspace().threads() <= store.manifest().edges ||
        stripe.edges < stripe.columns * copies ||
        (uint64_t{stripe.first_column} + stripe.columns) * copies *
                sizeof(double) >
            bytes)
      break;
    ++count;
  }
  return count;
}

size_t ColumnsBefore(const Store& store, size_t stripe) {
  return stripe == 0 ? 0 : ColumnsOf(store, {0, stripe}).end;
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

absl::Status MiscountedEdges() {
  return InputError(
      "the store is damaged: its vertices and its shards have different edges");
}

absl::StatusOr<EdgeLists> EdgeLists::Create(Engine& engine, Side side) {
  EdgeLists lists(engine, side);
  WEFT_ASSIGN_OR_RETURN(lists.counts_, NeighbourCounts(engine, side));
  return lists;
}

absl::Status EdgeLists::Visit(const Labels& heads, const Reweigh& reweigh,
                              const ListVisitor& visitor) const {
  engine_->CountPass();
  if (are_rows()) return VisitRows(heads, reweigh, visitor);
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

absl::Status EdgeLists::VisitRows(const Labels& heads, const Reweigh& reweigh,
                                  const ListVisitor& visitor) const {
  Engine& engine = *engine_;
  const uint64_t least =
      Labels::BytesFor(heads.rows()) + BlockLists::BytesFor(engine.store());
  WEFT_RETURN_IF_ERROR(MakeSortingRoom(engine, least));
  if (least <= engine.sorting_bytes()) {
    WEFT_ASSIGN_OR_RETURN(const auto resident,
                          Buffer<int32_t>::Allocate(engine.workspace().ledger(),
                                                    heads.rows(), "a panel"));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine, [&](size_t column, int32_t head) { resident[column] = head; },
        heads));
    return VisitByBlocks(engine, counts_, resident, reweigh, visitor);
  }
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(engine, counts_, {0, counts_.rows()}, {}));
  WEFT_RETURN_IF_ERROR(AddRowsByStripes(engine, heads, reweigh, sorter));
  return std::move(sorter).Drain(visitor);
}

absl::Status EdgeLists::VisitSums(const Labels& heads, const Summing& how,
                                  const ListVisitor& visitor) const {
  Engine& engine = *engine_;
  WEFT_ASSIGN_OR_RETURN(ListSummer summer,
                        ListSummer::Create(engine, how.k, how.sums));
  if (are_rows()) return Visit(heads, how.reweigh, summer.Into(visitor));

  // The popular columns, which have most of the edges, are summed as they come.
  engine.CountPass();
  const Store& store = engine.store();
  MemoryLedger& ledger = engine.workspace().ledger();
  const size_t width = how.k + 1;
  const size_t dense = DenseStripes(store, width, engine.sorting_bytes() / 2);
  WEFT_ASSIGN_OR_RETURN(
      auto sums, Buffer<double>::Allocate(
                     ledger, ColumnsBefore(store, dense) * width, "a tally"));

  Sweep sweep =
      SweepWithHeads(heads, how.reweigh,
                     how.reach == Reach::kAll ? store.stripes().size()
                                              : LeadingStripes(store, width));
  if (how.sums == Sums::kExact)
    sweep.stripes_apart =
        StripesApart(engine, dense, width, engine.sorting_bytes() / 4);
  const size_t sums_apart = ColumnsBefore(store, sweep.stripes_apart) * width;
  WEFT_ASSIGN_OR_RETURN(
      auto of_slots,
      Buffer<double>::Allocate(ledger, MostSlots(engine) * sums_apart,
                               "more threads"));
  sweep.lanes = CutLanes(engine, {sweep.stripes_apart, sweep.stripes.end});
  WEFT_ASSIGN_OR_RETURN(ArcSorter sorter,
                        SorterFor(engine, counts_,
                                  {ColumnsBefore(store, dense),
                                   ColumnsBefore(store, sweep.stripes.end)},
                                  sweep));

  sweep.scatter =
      sweep.scatter_apart = [&](const RowBlock& block, const Tile& tile) {
        const int32_t* const of_rows = HeadsOf(block);
        if (tile.stripe >= dense) return AddColumns(tile, of_rows, sorter);
        double* const all = tile.stripe < sweep.stripes_apart
                                ? &of_slots[block.slot * sums_apart]
                                : sums.data();
        double* const of_stripe = &all[tile.first_column * width + 1];
        tile.ForEachEdge([=](uint32_t row, uint32_t column, float weight) {
          (of_stripe + of_rows[row])[column * width] += weight;
        });
      };
  WEFT_RETURN_IF_ERROR(RunSweep(engine, sweep));
  ForEachRun(
      engine.workspace(), sums_apart,
      [&](Range run) {
        for (size_t slot = 0; slot < of_slots.size(); slot += sums_apart) {
          for (size_t i = run.begin; i < run.end; ++i)
            sums[i] += of_slots[slot + i];
        }
      },
      kChunkRows);
  of_slots = {};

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
       .take =
           [&](const ArcLists& part, size_t) {
             if (!part.is_part) return absl::OkStatus();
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
