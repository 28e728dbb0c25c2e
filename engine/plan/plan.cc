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

// The memory that the parts of a plan take.
class Costs {
 public:
  Costs(const Store& store, const Demand& demand, size_t heavy_columns)
      : reader_(BlockReader::Footprint(store)),
        block_rows_(
            std::ranges::max(store.blocks(), {}, &BlockRecord::rows).rows),
        width_(RoundUp(std::max(demand.width, demand.order), kLanes)),
        order_(RoundUp(demand.order, kLanes)),
        heavy_columns_(heavy_columns),
        buffers_(demand.buffer_bytes),
        label_bytes_(demand.works_within_parts ? sizeof(int32_t) : 0) {}

  uint64_t Block(size_t panel_width) const {
    return reader_ + block_rows_ * (panel_width * sizeof(float) + label_bytes_);
  }
  // A chunk of dense work holds rows of two tall matrices and a few vectors,
  // and one small product.
  uint64_t Chunk() const {
    return (kChunkRows * (2 * width_ + kLanes) + order_ * order_) *
           sizeof(float);
  }
  uint64_t Panel(size_t columns, size_t panel_width) const {
    return (columns * sizeof(float) +
            std::min(columns, heavy_columns_) * sizeof(double)) *
           panel_width;
  }
  uint64_t Work(const Plan& plan) const {
    return kIncidentalBytes + buffers_ + plan.resident_columns * label_bytes_ +
           plan.blocks_in_flight * Block(plan.panel_width) +
           plan.chunks_in_flight * Chunk() +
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
  uint64_t buffers_;
  uint64_t label_bytes_;
};

void PlanShardCache(const Store& store, const Demand& demand, uint64_t room,
                    Plan& plan) {
  const uint64_t mapped =
      store.bytes() + store.blocks().size() * kMappingOverhead;
  if (mapped > room || store.blocks().size() > kMostMappings) return;
  plan.mapped_bytes = mapped;
  // Usually only one plane of the column gaps is compressed, so allow a byte an
  // edge.
  if (demand.passes >= kFewestPassesForPlanes)
    plan.plane_bytes = std::min(store.manifest().edges, room - mapped);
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

absl::StatusOr<Plan> MakePlan(Workspace& workspace, const Store& store,
                              const Demand& demand) {
  const size_t columns = store.vertices(store.column_side());
  const size_t width = RoundUp(demand.width, kLanes);
  Plan plan = {
      .regime = Regime::Of(store),
      .panel_width = width == 0 ? kLabelWords : kLanes,
      .resident_columns =
          std::ranges::max(store.stripes(), {}, &StripeRecord::columns).columns,
      .small_matrix_bytes = SmallMatrixBytes(demand),
      .passes = demand.passes};
  WEFT_ASSIGN_OR_RETURN(plan.heavy_columns, CountHeavyColumns(store));
  const Costs costs(store, demand, plan.heavy_columns);

  MemoryLedger& ledger = workspace.ledger();
  const uint64_t fixed = plan.small_matrix_bytes + demand.reserved_bytes;
  const uint64_t least = fixed + std::max(costs.Work(plan), demand.inner_bytes);
  WEFT_RETURN_IF_ERROR(ledger.Require(least, "this job"));
  plan.least_bytes = ledger.used() + least;
  const uint64_t room = ledger.available() - fixed;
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
  add_slots(workspace.threads() * 3 / 2, room / 3);

  plan.work_bytes = std::max(costs.Work(plan), demand.inner_bytes);
  plan.scan_bytes = costs.Scan(plan);
  if (width == 0) {
    // At least half of what is left is kept for sorting edges into lists, and
    // more if that would otherwise take many sweeps.
    const uint64_t left = room - plan.work_bytes;
    plan.work_bytes +=
        std::min(demand.tall_bytes / 2,
                 std::clamp(demand.tall_bytes / 32, left / 2, left));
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
  const uint64_t spare = room - plan.work_bytes;
  // `tall` is an upper bound, so the cache may take half of its room. It gives
  // way if more is needed.
  if (tall <= spare) PlanShardCache(store, demand, spare - tall / 2, plan);
  plan.peak_bytes =
      ledger.budget() - spare +
      std::min(spare, tall + plan.mapped_bytes + plan.plane_bytes);
  plan.scratch_bytes = tall > spare ? tall : 0;
  if (plan.scratch_bytes > 0)
    WEFT_RETURN_IF_ERROR(
        RequireFreeSpace(workspace.scratch(), plan.scratch_bytes));
  return plan;
}

}  // namespace weft
