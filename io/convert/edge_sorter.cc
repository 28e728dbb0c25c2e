#include "io/convert/edge_sorter.h"

#include <algorithm>
#include <numeric>

#include "io/parallel/pipeline.h"

namespace weft {
namespace {

// Longer runs would only delay the merge and fill memory.
constexpr size_t kMaxRunEdges = size_t{1} << 25;
constexpr size_t kMinRunEdges = size_t{1} << 16;
static_assert(kMinRunEdges >= EdgeBuckets::kFrameEdges);

// Runs that share some memory.
struct RunSizes {
  RunSizes(uint64_t memory, size_t most)
      : count(std::clamp<uint64_t>(
            memory / EdgeRun::kBytesPerEdge / kMinRunEdges, 1, most)),
        capacity(std::clamp(memory / EdgeRun::kBytesPerEdge / count,
                            EdgeBuckets::kFrameEdges, kMaxRunEdges)) {}

  size_t count;
  size_t capacity;
};

absl::StatusOr<EdgeBuckets> Deal(Workspace& workspace,
                                 const UnsortedEdges& input) {
  WEFT_RETURN_IF_ERROR(RequireFreeSpace(
      workspace.scratch(), input.edges * sizeof(Edge), input.scratch_bytes));
  WEFT_ASSIGN_OR_RETURN(
      EdgeBuckets buckets,
      EdgeBuckets::Create(workspace, input,
                          workspace.ledger().available() - input.footprint));
  WEFT_RETURN_IF_ERROR(
      input.drain(buckets.dealers(), [&](size_t worker, std::span<Edge> edges) {
        workspace.progress().Advance(edges.size());
        return buckets.Add(worker, edges);
      }));
  WEFT_RETURN_IF_ERROR(buckets.Seal(workspace));
  return buckets;
}

}  // namespace

absl::StatusOr<EdgeSorter> EdgeSorter::Sort(Workspace& workspace,
                                            const UnsortedEdges& input) {
  MemoryLedger& ledger = workspace.ledger();
  WEFT_RETURN_IF_ERROR(ledger.Require(
      std::max(input.footprint, ExternalRuns::Footprint(input.edges)) +
          kMinRunEdges * EdgeRun::kBytesPerEdge,
      "sorting the edges"));
  workspace.progress().Begin("sort edges", input.edges);
  EdgeSorter sorter;
  WEFT_ASSIGN_OR_RETURN(sorter.buckets_, Deal(workspace, input));

  const size_t buckets = sorter.buckets_.size();

  uint64_t largest = 0;
  for (size_t i = 0; i < buckets; ++i)
    largest = std::max(largest, sorter.buckets_.untaken(i));
  uint64_t share = ledger.available() / 3;
  // A merge is slow, so large buckets first get fewer slots.
  constexpr size_t kFewestSlots = 3;
  const size_t most_slots = std::min(
      buckets,
      std::max(std::min(workspace.threads() + 1, kFewestSlots),
               workspace.SlotsWithin(share, largest * EdgeRun::kBytesPerEdge)));
  // A merge takes the other half.
  if (largest > RunSizes(share, most_slots).capacity) share /= 2;
  const RunSizes sizes(share, most_slots);
  sorter.in_runs_.resize(buckets);
  for (size_t i = 0; i < buckets; ++i) {
    if (const uint64_t edges = sorter.buckets_.untaken(i);
        edges > sizes.capacity)
      sorter.in_runs_[i] = edges;
  }
  if (largest > sizes.capacity) {
    WEFT_RETURN_IF_ERROR(sorter.WriteRuns(workspace));
    WEFT_RETURN_IF_ERROR(sorter.runs_->StartMerge(share));
  }
  sorter.slots_.resize(sizes.count);
  for (Slot& slot : sorter.slots_) {
    WEFT_ASSIGN_OR_RETURN(
        slot.run, EdgeRun::Create(ledger, std::min(largest, sizes.capacity)));
  }
  return sorter;
}

SortedEdges EdgeSorter::Edges() {
  return {slots_.size(), slots_.front().run.room().size(),
          [this](size_t slot, SortedPiece& piece) {
            return Claim(slots_[slot], piece);
          },
          [this](size_t slot, SortedPiece& piece) {
            return Fill(slots_[slot], piece);
          }};
}

absl::StatusOr<std::span<Edge>> EdgeSorter::Next() {
  SortedPiece piece;
  WEFT_ASSIGN_OR_RETURN(const bool more, Claim(slots_.front(), piece));
  if (more) WEFT_RETURN_IF_ERROR(Fill(slots_.front(), piece));
  return piece.edges;
}

// The large buckets share one merge, from which they come in their order.
absl::Status EdgeSorter::WriteRuns(Workspace& workspace) {
  const uint64_t untaken = std::reduce(in_runs_.begin(), in_runs_.end());
  WEFT_ASSIGN_OR_RETURN(runs_, ExternalRuns::Create(workspace, untaken));
  const RunSizes sizes(workspace.ledger().available(), workspace.threads());
  // Several runs for each thread keep all busy while one reads or writes.
  const size_t capacity =
      std::min(sizes.capacity,
               std::max(kMinRunEdges, CeilDiv(untaken, 8 * sizes.count)));
  std::vector<EdgeRun> runs(sizes.count);
  for (EdgeRun& run : runs) {
    WEFT_ASSIGN_OR_RETURN(run, EdgeRun::Create(workspace.ledger(), capacity));
  }
  workspace.progress().ForgetTotal();
  const auto load = [&](size_t slot) -> absl::StatusOr<bool> {
    size_t size = 0;
    for (size_t i = 0; i < buckets_.size(); ++i) {
      if (in_runs_[i] == 0 || buckets_.untaken(i) == 0) continue;
      WEFT_ASSIGN_OR_RETURN(const size_t taken,
                            buckets_.Take(i, runs[slot].room().subspan(size)));
      size += taken;
      if (buckets_.untaken(i) > 0) break;
    }
    runs[slot].Resize(size);
    return size > 0;
  };
  return RunPipeline(workspace, {.slots = runs.size(),
                                 .read = load,
                                 .work =
                                     [&](size_t slot) {
                                       runs[slot].Sort();
                                       return absl::OkStatus();
                                     },
                                 .finish =
                                     [&](size_t slot) {
                                       return runs_->Append(runs[slot].edges());
                                     }});
}

// Gives `slot` the next bucket, or the next edges of the merge.
absl::StatusOr<bool> EdgeSorter::Claim(Slot& slot, SortedPiece& piece) {
  piece = {};
  for (; next_bucket_ < buckets_.size(); ++next_bucket_) {
    if (buckets_.untaken(next_bucket_) > 0) {
      slot.bucket = next_bucket_++;
      return true;
    }
    if (uint64_t& unread = in_runs_[next_bucket_]; unread > 0) {
      slot.bucket.reset();
      const std::span room = slot.run.room().subspan(1);
      piece.edges = room.first(std::min({unread, room.size(), kMinRunEdges}));
      unread -= piece.edges.size();
      piece.goes_on = unread > 0;
      WEFT_RETURN_IF_ERROR(runs_->Read(piece.edges));
      return true;
    }
  }
  return false;
}

absl::Status EdgeSorter::Fill(Slot& slot, SortedPiece& piece) {
  if (!slot.bucket) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const size_t size,
                        buckets_.Take(*slot.bucket, slot.run.room()));
  slot.run.Resize(size);
  slot.run.Sort();
  piece.edges = slot.run.edges();
  return absl::OkStatus();
}

}  // namespace weft
