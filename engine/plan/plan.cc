#include "engine/plan/plan.h"

#include <algorithm>

#include "engine/kernels/sparse.h"
#include "io/store/block_reader.h"

namespace weft {
namespace {

// A float32 sum of this many like terms is good to about four digits at worst.
constexpr uint32_t kMostFloatTerms = 32768;
// Memory kept free for record readers, tables of components and the like.
constexpr uint64_t kIncidentalBytes = 2 * kMiB;

// A mapped block wastes part of a page at each end, and Linux allows a process
// 65,530 mappings.
constexpr uint64_t kMappingOverhead = 8 * kKiB;
constexpr size_t kMostMappings = 16384;
// With fewer passes, faulting in a cache of planes costs more than it saves.
// Demand::passes is an upper bound, so this spares only jobs that are sure to
// be short.
constexpr size_t kFewestPassesForPlanes = 4;

// A pass over labels carries at most so many 32-bit words for a vertex.
constexpr size_t kLabelWords = 2;

absl::StatusOr<size_t> CountHeavyColumns(const Store& store) {
  RecordReader columns = store.Records(VerticesFile(store.column_side()));
  size_t count = 0;
  for (VertexRecord column{}; count < store.vertices(store.column_side());
       ++count) {
    WEFT_RETURN_IF_ERROR(columns.Read(column));
    if (column.neighbours <= kMostFloatTerms) break;
  }
  return count;
}

size_t CountHotStripes(const Store& store) {
  // Adding a block's sums to the total must cost less than making them, and
  // they should stay in the cache.
  constexpr uint64_t kLeastUses = 4;
  constexpr uint64_t kMostColumns = 8192;
  return std::ranges::find_if(
             store.stripes(),
             [&](const StripeRecord& stripe) {
               return stripe.edges <
                          kLeastUses * stripe.columns * store.blocks().size() ||
                      uint64_t{stripe.first_column} + stripe.columns >
                          kMostColumns;
             }) -
         store.stripes().begin();
}

// The memory that the parts of a plan take.
class Costs {
 public:
  Costs(const Store& store, const Demand& demand, const Plan& plan)
      : reader_(BlockReader::Footprint(store)),
        block_rows_(
            std::ranges::max(store.blocks(), {}, &BlockRecord::rows).rows),
        width_(RoundUp(std::max(demand.width, demand.order), kLanes)),
        order_(RoundUp(demand.order, kLanes)),
        heavy_columns_(plan.heavy_columns),
        hot_columns_(ColumnsOf(store, {0, plan.hot_stripes}).end),
        buffers_(demand.buffer_bytes),
        label_bytes_(demand.works_within_parts ? sizeof(int32_t) : 0) {}

  uint64_t Block(size_t panel_width) const {
    return reader_ + block_rows_ * (panel_width * sizeof(float) + label_bytes_);
  }
  // A chunk of dense work holds rows of two tall matrices and a few vectors,
  // and three small products, or else the rows of a third matrix.
  uint64_t Chunk() const {
    return (kChunkRows * (2 * width_ + kLanes) +
            order_ * std::max(3 * order_, kChunkRows)) *
           sizeof(float);
  }
  uint64_t Panel(size_t columns, size_t panel_width) const {
    return (columns * sizeof(float) +
            std::min(columns, heavy_columns_) * sizeof(double)) *
           panel_width;
  }
  uint64_t Work(const Plan& plan) const {
    // The hot stripes' sums serve only during a sweep, and chunks only outside
    // one. Half of the incidental memory is free during a sweep too.
    const uint64_t hot =
        plan.blocks_in_flight * hot_columns_ * plan.panel_width * sizeof(float);
    const uint64_t chunks = plan.chunks_in_flight * Chunk();
    return std::max(kIncidentalBytes + chunks, kIncidentalBytes / 2 + hot) +
           buffers_ + plan.resident_columns * label_bytes_ +
           plan.blocks_in_flight * Block(plan.panel_width) +
           (plan.fused ? 2 : 1) *
               Panel(plan.resident_columns, plan.panel_width);
  }

  uint64_t Scan(Plan plan) const {
    plan.fused = false;
    plan.panel_width = kLabelWords;
    return Work(plan);
  }

 private:
  uint64_t reader_;
  uint64_t block_rows_;
  uint64_t width_;
  uint64_t order_;
  size_t heavy_columns_;
  size_t hot_columns_;
  uint64_t buffers_;
  uint64_t label_bytes_;
};

// Its `least_bytes` leave out what is on loan already.
absl::StatusOr<Plan> SmallestPlan(const Store& store, const Demand& demand) {
  Plan plan = {
      .regime = Regime::Of(store),
      .panel_width = demand.width == 0 ? kLabelWords : kLanes,
      .resident_columns =
          std::ranges::max(store.stripes(), {}, &StripeRecord::columns).columns,
      .hot_stripes = CountHotStripes(store),
      .small_matrix_bytes = SmallMatrixBytes(demand),
      .passes = demand.passes};
  WEFT_ASSIGN_OR_RETURN(plan.heavy_columns, CountHeavyColumns(store));
  plan.least_bytes =
      plan.small_matrix_bytes + demand.reserved_bytes +
      std::max(Costs(store, demand, plan).Work(plan), demand.inner_bytes);
  return plan;
}

// What keeping every block mapped takes, or more than any budget if the blocks
// are too many to map.
uint64_t MappedBytes(const Store& store) {
  if (store.blocks().size() > kMostMappings) return uint64_t{1} << 62;
  uint64_t bytes = 0;
  for (const BlockRecord& block : store.blocks())
    bytes += block.tile_bytes + kMappingOverhead;
  return bytes;
}

// Wide panels save only time, so they leave room for what every pass would
// otherwise read from disk: the shards, and then the block that is multiplied
// or the three slices of it that a Chebyshev filter works on.
uint64_t KeptFromPanels(const Store& store, size_t width, uint64_t room) {
  const uint64_t column_bytes =
      store.vertices(store.column_side()) * sizeof(float);
  for (const size_t floats :
       {std::max(width, 3 * kLanes), 3 * kLanes, size_t{0}}) {
    if (const uint64_t kept = MappedBytes(store) + floats * column_bytes;
        kept <= room)
      return kept;
  }
  return 0;
}

// `spare` is the memory for tall arrays, levels and the shard cache.
uint64_t EstimateMovedBytes(const Store& store, const Demand& demand,
                            const Plan& plan, uint64_t spare) {
  // What the vectors of labels and degrees move for each vertex, and the tables
  // of a result.
  constexpr uint64_t kSpilledVertexBytes = 96;
  constexpr uint64_t kVertexBytes = 24;
  const auto [working, moved, spare_passes, fixed] = demand.traffic;
  const size_t passes = demand.passes - std::min(demand.passes, spare_passes);
  uint64_t bytes =
      fixed + store.bytes() +
      store.vertices() *
          (plan.scratch_bytes > 0 ? kSpilledVertexBytes : kVertexBytes);
  if (plan.mapped_bytes == 0)
    bytes +=
        store.bytes() * passes * (demand.width == 0 ? 1 : plan.sweeps_per_pass);
  if (demand.width > 0 && !plan.fused && plan.scratch_bytes > 0) {
    // Each group of stripes reads and writes the rows' half of a pass.
    bytes +=
        passes *
        CeilDiv(store.vertices(store.column_side()), plan.resident_columns) *
        3 * store.vertices(store.row_side()) * demand.width * sizeof(float);
  }
  if (working > spare)
    bytes += static_cast<uint64_t>(
        static_cast<double>(moved) *
        (1 - static_cast<double>(spare) / static_cast<double>(working)));
  return bytes;
}

}  // namespace

std::string Plan::Describe() const {
  if (panel_width == kLabelWords)
    return scratch_bytes == 0 ? "lists of edges in memory"
                              : "lists of edges, spilled as needed";
  if (!fused) {
    return absl::StrFormat(
        "%d columns at a time in panels of %d floats, with the rest spilled",
        resident_columns, panel_width);
  }
  if (sweeps_per_pass == 1) return "both dense blocks resident";
  return absl::StrFormat("%d panels of up to %d floats", sweeps_per_pass,
                         panel_width);
}

absl::StatusOr<uint64_t> LeastBytes(const Store& store, const Demand& demand) {
  WEFT_ASSIGN_OR_RETURN(const Plan plan, SmallestPlan(store, demand));
  return plan.least_bytes;
}

absl::StatusOr<Plan> MakePlan(Workspace& workspace, const Store& store,
                              const Demand& demand) {
  const size_t columns = store.vertices(store.column_side());
  const size_t width = RoundUp(demand.width, kLanes);
  WEFT_ASSIGN_OR_RETURN(Plan plan, SmallestPlan(store, demand));
  const Costs costs(store, demand, plan);

  MemoryLedger& ledger = workspace.ledger();
  const uint64_t fixed = plan.small_matrix_bytes + demand.reserved_bytes;
  WEFT_RETURN_IF_ERROR(ledger.Require(plan.least_bytes, "this job"));
  plan.least_bytes += ledger.used();

  uint64_t room = ledger.available() - fixed;
  // Grows the plan, and keeps the change if it still fits.
  const auto afford = [&](auto grow) {
    Plan larger = plan;
    grow(larger);
    if (costs.Work(larger) > room) return false;
    plan = larger;
    return true;
  };

  // Memory is spent in the order of what it gains: work for every thread, one
  // sweep for both halves of a pass, wide panels, and slack between the
  // threads.
  const auto add_slots = [&](size_t count, uint64_t bytes) {
    afford([&](Plan& p) {
      p.blocks_in_flight = std::max(
          p.blocks_in_flight,
          std::min(count,
                   workspace.SlotsWithin(bytes, costs.Block(p.panel_width))));
    });
    afford([&](Plan& p) {
      p.chunks_in_flight = std::max(
          p.chunks_in_flight,
          std::min(count, workspace.SlotsWithin(bytes, costs.Chunk())));
    });
  };
  add_slots(workspace.threads(), room / 2);
  if (width > 0 && afford([&](Plan& p) {
        p.fused = true;
        p.resident_columns = columns;
      })) {
    room -= KeptFromPanels(store, width, room - costs.Work(plan));
    while (plan.panel_width < std::min(width, kMaxPanelWidth) &&
           afford([](Plan& p) { p.panel_width += kLanes; })) {
    }
  } else {
    while (plan.resident_columns < columns &&
           (width > 0 || costs.Work(plan) < room / 8) && afford([&](Plan& p) {
             p.resident_columns =
                 std::min(columns, p.resident_columns + kMaxStripeColumns);
           })) {
    }
  }
  add_slots(workspace.most_large_slots(), room / 3);

  plan.work_bytes = std::max(costs.Work(plan), demand.inner_bytes);
  plan.scan_bytes = costs.Scan(plan);
  if (width == 0) {
    plan.sweeps_per_pass = CeilDiv(columns, plan.resident_columns);
  } else {
    plan.sweeps_per_pass =
        CeilDiv(width, plan.panel_width) * (plan.fused ? 1 : 2);
  }

  // Without fusion, the rows' half of a pass is a tall matrix too.
  const uint64_t tall =
      demand.tall_bytes +
      (plan.fused ? 0
                  : store.vertices(store.row_side()) * width * sizeof(float));
  const uint64_t spare = ledger.available() - fixed - plan.work_bytes;
  plan.peak_bytes = ledger.budget() - spare;
  if (MappedBytes(store) <= spare) plan.mapped_bytes = MappedBytes(store);
  // `tall` is an upper bound, so the planes may take half of its room. They
  // give way if more is needed. Usually only one plane of the column gaps is
  // compressed, so allow a byte an edge.
  if (tall <= spare && demand.passes >= kFewestPassesForPlanes &&
      plan.mapped_bytes > 0 && plan.mapped_bytes + tall / 2 < spare)
    plan.plane_bytes =
        std::min(store.manifest().edges, spare - tall / 2 - plan.mapped_bytes);
  plan.peak_bytes +=
      std::min(spare, tall + plan.mapped_bytes + plan.plane_bytes);
  // A product reads the shards once for each panel, and a tall matrix only
  // once.
  if (tall > spare && plan.sweeps_per_pass > 1 && plan.fused)
    plan.work_bytes += plan.mapped_bytes;
  plan.scratch_bytes = tall > spare ? tall : 0;
  plan.moved_bytes = EstimateMovedBytes(store, demand, plan, spare);
  if (plan.scratch_bytes > 0)
    WEFT_RETURN_IF_ERROR(
        RequireFreeSpace(workspace.scratch(), plan.scratch_bytes));
  return plan;
}

}  // namespace weft
