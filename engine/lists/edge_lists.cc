#include "engine/lists/edge_lists.h"

#include <algorithm>
#include <bit>

#include "engine/lists/arc_sorter.h"
#include "engine/pass/sweep.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"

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
    WEFT_ASSIGN_OR_RETURN(arcs_, Buffer<Arc>::Allocate(ledger, MostEdges(store),
                                                       "lists of edges"));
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
  return RunSweep(engine,
                  {.stripes = {0, engine.store().stripes().size()},
                   .width = 1,
                   .reweigh = reweigh,
                   .one_lane = true,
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
                         if (visitor.prepare && !lists.is_part)
                           visitor.prepare(lists, block.slot);
                         return absl::OkStatus();
                       },
                   .scatter =
                       [&](const RowBlock& block, const Tile& tile) {
                         ArcLists part = slots[block.slot].lists();
                         if (!part.is_part || !parts_taken.ok()) return;
                         slots[block.slot].Add(tile, &heads[tile.first_column]);
                         part.is_last = false;
                         parts_taken = visitor.take(part);
                         part.bounds->end = 0;
                       },
                   .finish =
                       [&](const RowBlock& block) {
                         WEFT_RETURN_IF_ERROR(parts_taken);
                         return visitor.take(slots[block.slot].lists());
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
         .one_lane = true,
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

// Calls `add(tile, heads of its block's rows)` for each tile.
absl::Status ScatterHeads(
    Engine& engine, const Labels& heads, const Reweigh& reweigh, bool one_lane,
    size_t stripes, absl::FunctionRef<void(const Tile&, const int32_t*)> add) {
  return RunSweep(
      engine, {.stripes = {0, stripes},
               .width = 1,
               .reweigh = reweigh,
               .one_lane = one_lane,
               .end =
                   [&](const RowBlock& block) {
                     return heads.Read(block.rows, {0, sizeof(int32_t)},
                                       block.values, sizeof(int32_t));
                   },
               .scatter =
                   [&](const RowBlock& block, const Tile& tile) {
                     add(tile, reinterpret_cast<const int32_t*>(block.values));
                   }});
}

void AddColumns(const Tile& tile, const int32_t* heads, ArcSorter& sorter) {
  tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
    sorter.Add(tile.first_column + column, {heads[row], weight});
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
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(*engine_, counts_, {0, counts_.rows()}));
  WEFT_RETURN_IF_ERROR(
      ScatterHeads(*engine_, heads, reweigh, /*one_lane=*/!sorter.is_resident(),
                   engine_->store().stripes().size(),
                   [&](const Tile& tile, const int32_t* of_rows) {
                     AddColumns(tile, of_rows, sorter);
                   }));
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
    WEFT_RETURN_IF_ERROR(heads.Get(0, resident));
    return VisitByBlocks(engine, counts_, resident, reweigh, visitor);
  }
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(engine, counts_, {0, counts_.rows()}));
  WEFT_RETURN_IF_ERROR(AddRowsByStripes(engine, heads, reweigh, sorter));
  return std::move(sorter).Drain(visitor);
}

absl::Status EdgeLists::VisitSums(const Labels& heads, size_t k,
                                  const Reweigh& reweigh, SumsVisit visit,
                                  Reach reach) const {
  Engine& engine = *engine_;
  WEFT_ASSIGN_OR_RETURN(ListSummer summer, ListSummer::Create(engine, k));
  if (are_rows()) return Visit(heads, reweigh, summer.Into(visit));

  // The popular columns, which have most of the edges, are summed as they come.
  engine.CountPass();
  const size_t width = k + 1;
  const size_t stripes =
      DenseStripes(engine.store(), width, engine.sorting_bytes() / 2);
  const size_t columns =
      stripes == 0 ? 0 : ColumnsOf(engine.store(), {0, stripes}).end;
  WEFT_ASSIGN_OR_RETURN(auto sums,
                        Buffer<double>::Allocate(engine.workspace().ledger(),
                                                 columns * width, "a tally"));
  const size_t reached = reach == Reach::kAll
                             ? engine.store().stripes().size()
                             : LeadingStripes(engine.store(), width);
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(
          engine, counts_,
          {columns, ColumnsOf(engine.store(), {0, reached}).end}));
  WEFT_RETURN_IF_ERROR(ScatterHeads(
      engine, heads, reweigh, /*one_lane=*/!sorter.is_resident(), reached,
      [&](const Tile& tile, const int32_t* of_rows) {
        if (tile.stripe >= stripes) return AddColumns(tile, of_rows, sorter);
        double* const of_stripe = &sums[tile.first_column * width + 1];
        tile.ForEachEdge([=](uint32_t row, uint32_t column, float weight) {
          (of_stripe + of_rows[row])[column * width] += weight;
        });
      }));
  for (size_t column = 0; column < columns; ++column)
    TakeDenseSums(column, {&sums[column * width], width}, visit);
  sums = {};
  return std::move(sorter).Drain(summer.Into(visit));
}

absl::Status EdgeLists::VisitWholeSums(
    const Labels& heads, size_t k, const Reweigh& reweigh,
    absl::FunctionRef<void(size_t vertex, std::span<const Arc>)> visit,
    Reach reach) const {
  std::vector<Arc> whole;
  return VisitSums(
      heads, k, reweigh,
      [&](size_t vertex, std::span<const Arc> sums, bool is_last) {
        if (is_last && whole.empty()) return visit(vertex, sums);
        whole.insert(whole.end(), sums.begin(), sums.end());
        if (is_last) visit(vertex, std::exchange(whole, {}));
      },
      reach);
}

absl::StatusOr<TallVector<Arc>> GroupEdges(Engine& engine, Side side,
                                           const Labels& heads,
                                           const Reweigh& reweigh) {
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists, EdgeLists::Create(engine, side));
  WEFT_ASSIGN_OR_RETURN(
      auto arcs,
      TallVector<Arc>::Create(engine, engine.store().manifest().edges));
  uint64_t done = 0;
  // Full lists lie end to end, and a list that is not full leaves arcs missing.
  const auto append = [&](const ArcLists& some) {
    const std::span all(some[some.keys.begin].begin(),
                        some[some.keys.end - 1].end());
    if (all.size() > arcs.rows() - done) return MiscountedEdges();
    return arcs.Set(std::exchange(done, done + all.size()), all);
  };
  WEFT_RETURN_IF_ERROR(lists.Visit(heads, reweigh, {.take = append}));
  if (done < arcs.rows()) return MiscountedEdges();
  return arcs;
}

}  // namespace weft
