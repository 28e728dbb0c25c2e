#include "engine/pass/sweep.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <vector>

#include "oneapi/tbb/flow_graph.h"

#include "engine/kernels/filter.h"

namespace weft {
namespace {

namespace flow = tbb::flow;

constexpr uint64_t kReadAheadBytes = 32 * kMiB;

// Divides the stripes into lanes of about equal work, a few for each thread.
std::vector<Range> CutLanes(const Engine& engine, const Sweep& sweep) {
  if (!sweep.scatter) return {};
  const Range stripes = sweep.stripes;
  if (sweep.one_lane) return {stripes};
  const std::span records = engine.store().stripes();
  uint64_t edges = 0;
  for (size_t i = stripes.begin; i < stripes.end; ++i)
    edges += records[i].edges;
  const uint64_t lane_edges = edges / (4 * engine.workspace().threads());

  std::vector<Range> lanes;
  uint64_t filled = 0;
  for (size_t i = stripes.begin; i < stripes.end; ++i) {
    if (lanes.empty() || filled > lane_edges) {
      lanes.push_back({i, i});
      filled = 0;
    }
    ++lanes.back().end;
    filled += records[i].edges;
  }
  return lanes;
}

// gather -> lane 0 -> lane 1 -> ... -> retire. A block that retires hands its
// slot to the first one that has not started; so no queue can grow.
class SweepGraph {
 public:
  SweepGraph(Engine& engine, const Sweep& sweep)
      : engine_(engine), sweep_(sweep), blocks_(engine.store().blocks()) {}

  absl::Status Run() {
    WEFT_RETURN_IF_ERROR(CreateSlots());
    if (sweep_.within != nullptr) WEFT_RETURN_IF_ERROR(FilterByPart());
    // Until here, the cache could give way to the slots.
    const ShardCache::Lease lease = engine_.shard_cache().Borrow();
    for (Slot& slot : slots_) slot.reader.KeepIn(*lease);
    engine_.workspace().Execute([this] { Stream(); });
    return error_;
  }

 private:
  struct Slot {
    BlockReader reader;
    Buffer<float> values;
    Buffer<int32_t> parts;
    RowSet wanted;
    size_t block = 0;
  };

  absl::Status CreateSlots() {
    MemoryLedger& ledger = engine_.workspace().ledger();
    const size_t rows = MostRows();
    // Without a scatter no block waits for a lane, so a slot for each thread is
    // enough.
    slots_.resize(std::min(
        {engine_.plan().blocks_in_flight, blocks_.size(), sweep_.most_slots,
         sweep_.scatter ? blocks_.size() : engine_.workspace().threads()}));
    for (Slot& slot : slots_) {
      WEFT_ASSIGN_OR_RETURN(
          slot.reader,
          BlockReader::Create(engine_.store(), ledger, sweep_.reweigh));
      slot.reader.KeepCounts();
      WEFT_ASSIGN_OR_RETURN(slot.values,
                            Buffer<float>::Allocate(ledger, rows * sweep_.width,
                                                    "a block of rows"));
    }
    return absl::OkStatus();
  }

  absl::Status FilterByPart() {
    MemoryLedger& ledger = engine_.workspace().ledger();
    const Store& store = engine_.store();
    const Range columns = ColumnsOf(store, sweep_.stripes);
    WEFT_ASSIGN_OR_RETURN(
        column_parts_,
        Buffer<int32_t>::Allocate(ledger, columns.size(), "a panel"));
    WEFT_RETURN_IF_ERROR((*sweep_.within)[store.column_side()].Get(
        columns.begin, column_parts_));
    for (Slot& slot : slots_) {
      WEFT_ASSIGN_OR_RETURN(
          slot.parts,
          Buffer<int32_t>::Allocate(ledger, MostRows(), "a block of rows"));
      slot.reader.FilterBy([this, &slot, columns](Tile& tile) {
        KeepWithinParts(tile, slot.parts.data(),
                        &column_parts_[tile.first_column - columns.begin]);
      });
    }
    return absl::OkStatus();
  }

  // Dropping edges pays only if most of them go.
  absl::Status FilterByFactor(Range rows, Slot& slot) const {
    std::vector<float> factors(rows.size());
    WEFT_RETURN_IF_ERROR(sweep_.row_factors->Get(rows.begin, factors));
    slot.reader.FilterBy(nullptr);
    if (2 * std::ranges::count(factors, 0.0F) < std::ssize(factors))
      return absl::OkStatus();
    for (size_t i = 0; i < factors.size(); ++i)
      slot.wanted[i] = factors[i] != 0;
    slot.reader.FilterBy([&slot](Tile& tile) { KeepRows(tile, slot.wanted); });
    return absl::OkStatus();
  }

  size_t MostRows() const {
    return std::ranges::max(blocks_, {}, &BlockRecord::rows).rows;
  }

  void Stream() {
    using Step = flow::function_node<Slot*, Slot*>;
    flow::graph graph;
    Step gather(graph, flow::unlimited, [this](Slot* slot) {
      if (!failed_) Note(Gather(*slot));
      return slot;
    });

    std::deque<flow::sequencer_node<Slot*>> orders;
    std::deque<Step> lanes;
    Step* last = &gather;
    for (const Range stripes : CutLanes(engine_, sweep_)) {
      flow::make_edge(*last, orders.emplace_back(graph, [](const Slot* slot) {
        return slot->block;
      }));
      last =
          &lanes.emplace_back(graph, flow::serial, [this, stripes](Slot* slot) {
            if (!failed_) Note(Scatter(*slot, stripes));
            return slot;
          });
      flow::make_edge(orders.back(), *last);
    }

    std::atomic<size_t> next_block = 0;
    const auto admit = [&](Slot& slot) {
      if (failed_) return;
      slot.block = next_block++;
      if (slot.block < blocks_.size()) gather.try_put(&slot);
    };
    flow::function_node<Slot*> retire(graph, flow::unlimited, [&](Slot* slot) {
      engine_.workspace().progress().Advance(static_cast<uint64_t>(
          sweep_.share_of_pass *
          static_cast<double>(blocks_[slot->block].edges)));
      admit(*slot);
    });
    flow::make_edge(*last, retire);
    for (Slot& slot : slots_) admit(slot);
    graph.wait_for_all();
  }

  RowBlock RowsIn(const Slot& slot) const {
    const BlockRecord& record = blocks_[slot.block];
    return {{record.first_row, size_t{record.first_row} + record.rows},
            slot.values.data(),
            static_cast<size_t>(&slot - slots_.data())};
  }

  absl::Status Gather(Slot& slot) {
    WEFT_RETURN_IF_ERROR(engine_.workspace().CheckCancelled());
    WEFT_RETURN_IF_ERROR(ReadAhead(slot.block));
    const RowBlock rows = RowsIn(slot);
    if (sweep_.begin) WEFT_RETURN_IF_ERROR(sweep_.begin(rows));
    if (sweep_.within != nullptr) {
      WEFT_RETURN_IF_ERROR((*sweep_.within)[engine_.store().row_side()].Get(
          rows.rows.begin, slot.parts.first(rows.rows.size())));
    } else if (sweep_.row_factors != nullptr) {
      WEFT_RETURN_IF_ERROR(FilterByFactor(rows.rows, slot));
    }
    WEFT_RETURN_IF_ERROR(slot.reader.Read(blocks_[slot.block], sweep_.stripes,
                                          /*keep=*/sweep_.scatter != nullptr,
                                          [&](const Tile& tile) {
                                            if (sweep_.gather)
                                              sweep_.gather(rows, tile);
                                          }));
    return sweep_.end ? sweep_.end(rows) : absl::OkStatus();
  }

  absl::Status Scatter(Slot& slot, Range stripes) {
    const RowBlock rows = RowsIn(slot);
    WEFT_RETURN_IF_ERROR(slot.reader.Revisit(
        stripes, [&](const Tile& tile) { sweep_.scatter(rows, tile); }));
    return sweep_.finish ? sweep_.finish(rows) : absl::OkStatus();
  }

  // Asks the disk for a block well before its turn. A sweep over some stripes
  // needs the block's tile records to know where those lie, so it asks for the
  // records earlier still.
  absl::Status ReadAhead(size_t block) const {
    const Store& store = engine_.store();
    const size_t lead =
        std::max<size_t>(1, kReadAheadBytes * blocks_.size() / store.bytes());
    const bool is_whole = sweep_.stripes.size() == store.stripes().size();
    const auto due = [&](size_t ahead) {
      const size_t end = std::min(block + ahead + 1, blocks_.size());
      const size_t begin = block == 0 ? 0 : std::min(block + ahead, end);
      return blocks_.subspan(begin, end - begin);
    };
    for (const BlockRecord& next : due(is_whole ? lead : 2 * lead)) {
      const uint64_t skipped = is_whole ? 0 : next.tile_bytes;
      store.shard(next).WillRead(
          next.offset + skipped,
          next.tile_bytes - skipped + next.tiles * sizeof(TileRecord));
    }
    if (is_whole) return absl::OkStatus();
    for (const BlockRecord& next : due(lead)) {
      std::vector<TileRecord> tiles(next.tiles);
      WEFT_RETURN_IF_ERROR(
          store.shard(next).ReadAt(next.offset + next.tile_bytes, tiles.data(),
                                   std::span(tiles).size_bytes()));
      std::erase_if(tiles, [&](const TileRecord& tile) {
        return !sweep_.stripes.contains(tile.stripe);
      });
      if (tiles.empty()) continue;
      store.shard(next).WillRead(
          next.offset + tiles.front().offset,
          tiles.back().offset + tiles.back().bytes - tiles.front().offset);
    }
    return absl::OkStatus();
  }

  void Note(const absl::Status& status) {
    if (status.ok()) return;
    const std::scoped_lock lock(mutex_);
    error_.Update(status);
    failed_ = true;
  }

  Engine& engine_;
  const Sweep& sweep_;
  std::span<const BlockRecord> blocks_;
  std::vector<Slot> slots_;
  Buffer<int32_t> column_parts_;
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;
  absl::Status error_;
};

}  // namespace

std::vector<Range> StripeGroups(const Engine& engine, size_t columns) {
  const std::span stripes = engine.store().stripes();
  std::vector<Range> groups = {{}};
  for (size_t i = 0, filled = 0; i < stripes.size(); ++i, ++groups.back().end) {
    filled += stripes[i].columns;
    if (filled <= columns) continue;
    groups.push_back({i, i});
    filled = stripes[i].columns;
  }
  return groups;
}

Range ColumnsOf(const Store& store, Range stripes) {
  const StripeRecord& last = store.stripes()[stripes.end - 1];
  return {store.stripes()[stripes.begin].first_column,
          size_t{last.first_column} + last.columns};
}

absl::Status RunSweep(Engine& engine, const Sweep& sweep) {
  return SweepGraph(engine, sweep).Run();
}

}  // namespace weft
