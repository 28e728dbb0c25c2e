#include "engine/lists/row_lists.h"

#include <algorithm>
#include <vector>

#include "engine/lists/arc_sorter.h"
#include "engine/tall/rows.h"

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
    may_have_parts_ =
        std::ranges::max(store.blocks(), {}, &BlockRecord::edges).edges >
        arcs_.size();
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
    if (lists_.is_part && (sizes.size() > 1 || !may_have_parts_))
      return MiscountedEdges();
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

  bool may_have_parts() const { return may_have_parts_; }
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
  bool may_have_parts_ = false;
};

absl::Status VisitByBlocks(Engine& engine, const TallVector<uint32_t>& counts,
                           std::span<const int32_t> heads,
                           const Reweigh& reweigh, const ListVisitor& visitor) {
  std::vector<BlockLists> slots(std::min(
      {visitor.slots, engine.plan().blocks_in_flight,
       engine.workspace().SlotsWithin(engine.sorting_bytes(),
                                      BlockLists::BytesFor(engine.store()))}));
  for (BlockLists& slot : slots) WEFT_RETURN_IF_ERROR(slot.Allocate(engine));
  Sweep sweep = {.stripes = {0, engine.store().stripes().size()},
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
                       return lists.is_part
                                  ? absl::OkStatus()
                                  : visitor.prepare(lists, block.slot);
                     }};
  // A sweep is faster without either of these two steps.
  absl::Status parts_taken;
  if (slots.front().may_have_parts()) {
    sweep.scatter = [&](const RowBlock& block, const Tile& tile) {
      ArcLists part = slots[block.slot].lists();
      if (!part.is_part || !parts_taken.ok()) return;
      slots[block.slot].Add(tile, &heads[tile.first_column]);
      part.is_last = false;
      parts_taken = visitor.Take(part, block.slot);
      part.bounds->end = 0;
    };
  }
  if (sweep.scatter || visitor.take) {
    sweep.finish = [&](const RowBlock& block) {
      WEFT_RETURN_IF_ERROR(parts_taken);
      return visitor.Take(slots[block.slot].lists(), block.slot);
    };
  }
  return RunSweep(engine, sweep);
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

}  // namespace

absl::Status VisitRowLists(Engine& engine, const TallVector<uint32_t>& counts,
                           const Labels& heads, const Reweigh& reweigh,
                           const ListVisitor& visitor) {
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
    return VisitByBlocks(engine, counts, resident, reweigh, visitor);
  }
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(engine, counts, {0, counts.rows()}, {}));
  WEFT_RETURN_IF_ERROR(AddRowsByStripes(engine, heads, reweigh, sorter));
  return std::move(sorter).Drain(visitor);
}

}  // namespace weft
