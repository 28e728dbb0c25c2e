#include "engine/pass/sweep.h"

#include <algorithm>
#include <mutex>
#include <vector>

#include "engine/kernels/filter.h"
#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

constexpr uint64_t kReadAheadBytes = 32 * kMiB;

class Sweeper {
 public:
  Sweeper(Engine& engine, const Sweep& sweep)
      : engine_(engine), sweep_(sweep), blocks_(engine.store().blocks()) {}

  absl::Status Run() {
    WEFT_RETURN_IF_ERROR(CreateSlots());
    if (sweep_.within != nullptr) WEFT_RETURN_IF_ERROR(FilterByPart());
    // Until here, the cache could give way to the slots.
    const ShardCache::Lease lease = engine_.shard_cache().Borrow();
    for (Slot& slot : slots_) slot.reader.KeepIn(*lease);
    size_t next = 0;
    Pipeline pipeline = {
        .slots = slots_.size(),
        .read =
            [&](size_t slot) {
              return (slots_[slot].block = next++) < blocks_.size();
            },
        .work = [this](size_t slot) { return Gather(slots_[slot]); },
        .lanes = sweep_.lanes.size() + sweep_.merge_lanes,
        .lane =
            [this](size_t slot, size_t lane) {
              if (lane < sweep_.lanes.size())
                return Scatter(slots_[slot], sweep_.lanes[lane],
                               sweep_.scatter);
              sweep_.merge(RowsIn(slots_[slot]), lane - sweep_.lanes.size());
              return absl::OkStatus();
            }};
    if (sweep_.finish || (sweep_.scatter && pipeline.lanes == 0))
      pipeline.finish = [this](size_t slot) { return Finish(slots_[slot]); };
    return RunPipeline(engine_.workspace(), pipeline);
  }

 private:
  struct Slot {
    BlockReader reader;
    Buffer<float> values;
    Buffer<int32_t> parts;
    RowSet wanted;
    size_t block = 0;
    std::mutex revisiting;  // A block that is one huge row is decoded again for
                            // each lane.
  };

  absl::Status CreateSlots() {
    MemoryLedger& ledger = engine_.workspace().ledger();
    const size_t rows = MostRows();
    // If no block waits for its turn, a slot for each thread is enough.
    const bool has_turns = sweep_.scatter || sweep_.finish;
    slots_ = std::vector<Slot>(
        std::min({MostSlots(engine_), sweep_.most_slots,
                  has_turns ? SIZE_MAX : engine_.workspace().threads()}));
    return ShareOut(
        engine_.workspace(), slots_.size(), slots_.size(),
        [&](size_t /*worker*/, size_t i) {
          Slot& slot = slots_[i];
          WEFT_ASSIGN_OR_RETURN(
              slot.reader,
              BlockReader::Create(engine_.store(), ledger, sweep_.reweigh));
          slot.reader.KeepCounts();
          WEFT_ASSIGN_OR_RETURN(
              slot.values,
              Buffer<float>::Allocate(ledger, rows * sweep_.width,
                                      "a block of rows", Fill::kAnything));
          return absl::OkStatus();
        });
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

  RowBlock RowsIn(const Slot& slot) const {
    const BlockRecord& record = blocks_[slot.block];
    return {{record.first_row, size_t{record.first_row} + record.rows},
            slot.values.data(),
            static_cast<size_t>(&slot - slots_.data())};
  }

  absl::Status Gather(Slot& slot) {
    WEFT_RETURN_IF_ERROR(ReadAhead(slot.block));
    const RowBlock rows = RowsIn(slot);
    if (sweep_.begin) WEFT_RETURN_IF_ERROR(sweep_.begin(rows));
    if (sweep_.within != nullptr) {
      WEFT_RETURN_IF_ERROR((*sweep_.within)[engine_.store().row_side()].Get(
          rows.rows.begin, slot.parts.first(rows.rows.size())));
    } else if (sweep_.row_factors != nullptr) {
      WEFT_RETURN_IF_ERROR(FilterByFactor(rows.rows, slot));
    }
    WEFT_RETURN_IF_ERROR(slot.reader.Read(
        blocks_[slot.block], sweep_.stripes,
        /*keep=*/sweep_.scatter || sweep_.scatter_apart, [&](const Tile& tile) {
          if (sweep_.gather) sweep_.gather(rows, tile);
        }));
    engine_.workspace().progress().Advance(static_cast<uint64_t>(
        sweep_.share_of_pass * static_cast<double>(blocks_[slot.block].edges)));
    if (sweep_.end) WEFT_RETURN_IF_ERROR(sweep_.end(rows));
    const Range apart = {sweep_.stripes.begin,
                         std::min(sweep_.stripes.end, sweep_.stripes_apart)};
    return apart.begin < apart.end ? Scatter(slot, apart, sweep_.scatter_apart)
                                   : absl::OkStatus();
  }

  absl::Status Scatter(Slot& slot, Range stripes,
                       const decltype(Sweep::scatter)& scatter) {
    std::unique_lock lock(slot.revisiting, std::defer_lock);
    if (!slot.reader.has_kept()) lock.lock();
    const RowBlock rows = RowsIn(slot);
    return slot.reader.Revisit(stripes,
                               [&](const Tile& tile) { scatter(rows, tile); });
  }

  absl::Status Finish(Slot& slot) {
    const Range rest = {std::max(sweep_.stripes.begin, sweep_.stripes_apart),
                        sweep_.stripes.end};
    if (sweep_.scatter && sweep_.lanes.empty() && rest.begin < rest.end)
      WEFT_RETURN_IF_ERROR(Scatter(slot, rest, sweep_.scatter));
    return sweep_.finish ? sweep_.finish(RowsIn(slot)) : absl::OkStatus();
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

  Engine& engine_;
  const Sweep& sweep_;
  std::span<const BlockRecord> blocks_;
  std::vector<Slot> slots_;
  Buffer<int32_t> column_parts_;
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

std::vector<Range> CutLanes(const Engine& engine, Range stripes) {
  const std::span records = engine.store().stripes();
  uint64_t edges = 0;
  for (size_t i = stripes.begin; i < stripes.end; ++i)
    edges += records[i].edges;
  const size_t threads = engine.workspace().threads();
  const uint64_t lane_edges = threads == 1 ? edges : edges / (2 * threads);

  std::vector<Range> lanes;
  uint64_t filled = 0;
  for (size_t i = stripes.begin; i < stripes.end; ++i) {
    if (lanes.empty() || filled + records[i].edges / 2 > lane_edges) {
      lanes.push_back({i, i});
      filled = 0;
    }
    ++lanes.back().end;
    filled += records[i].edges;
  }
  return lanes;
}

absl::Status RunSweep(Engine& engine, const Sweep& sweep) {
  return Sweeper(engine, sweep).Run();
}

}  // namespace weft
