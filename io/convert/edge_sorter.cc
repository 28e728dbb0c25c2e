#include "io/convert/edge_sorter.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "hwy/contrib/sort/vqsort.h"
#include "hwy/targets.h"

#include "io/system/pipeline.h"

namespace weft {
namespace {

using Key = hwy::uint128_t;

// Longer runs would only delay the merge and fill memory.
constexpr size_t kMaxRunEdges = size_t{1} << 25;
// Up to this many edges, one thread sorts faster than several can spill and
// merge.
constexpr size_t kMaxSingleRunEdges = size_t{1} << 23;
constexpr size_t kMinRunEdges = size_t{1} << 16;

// Without vector instructions, Highway 1.0.3's vqsort aborts on 128-bit keys.
void SortKeys(std::span<Key> keys) {
  if ((hwy::SupportedTargets() & ~(HWY_SCALAR | HWY_EMU128)) != 0)
    return hwy::Sorter()(keys.data(), keys.size(), hwy::SortAscending());
  std::ranges::sort(keys, [](const Key& a, const Key& b) {
    return a.hi != b.hi ? a.hi < b.hi : a.lo < b.lo;
  });
}

// A run of edges. While it is sorted, its memory holds their wider sort keys.
struct Run {
  std::span<Edge> edges() const {
    return {reinterpret_cast<Edge*>(memory.data()), size};
  }

  void Sort() const {
    for (size_t i = size; i-- > 0;) {
      Edge edge{};
      std::memcpy(&edge, &memory[i * sizeof edge], sizeof edge);
      const Key key = {std::bit_cast<uint32_t>(edge.weight),
                       uint64_t{edge.row} << 32 | edge.column};
      std::memcpy(&memory[i * sizeof key], &key, sizeof key);
    }
    SortKeys({reinterpret_cast<Key*>(memory.data()), size});
    for (size_t i = 0; i < size; ++i) {
      Key key{};
      std::memcpy(&key, &memory[i * sizeof key], sizeof key);
      const Edge edge = {static_cast<uint32_t>(key.hi >> 32),
                         static_cast<uint32_t>(key.hi),
                         std::bit_cast<float>(static_cast<uint32_t>(key.lo))};
      std::memcpy(&memory[i * sizeof edge], &edge, sizeof edge);
    }
  }

  Buffer<std::byte> memory;
  size_t size = 0;
};

absl::StatusOr<Run> NewRun(Workspace& workspace, size_t capacity) {
  WEFT_ASSIGN_OR_RETURN(
      auto memory,
      Buffer<std::byte>::Allocate(workspace.ledger(), capacity * sizeof(Key),
                                  "sorting the edges"));
  return Run{std::move(memory), capacity};
}

absl::Status WriteRuns(Workspace& workspace, EdgeNumbering& edges,
                       Side row_side, ExternalRuns& out) {
  const uint64_t room =
      (workspace.ledger().available() - edges.read_footprint()) / sizeof(Key);
  const size_t slots =
      std::clamp<uint64_t>(room / kMinRunEdges, 1, workspace.threads());
  // Several runs for each thread keep all busy while one reads or writes.
  const size_t capacity =
      std::min({room / slots, kMaxRunEdges,
                std::max(kMinRunEdges, CeilDiv(edges.size(), 8 * slots))});
  std::vector<Run> runs(slots);
  for (Run& run : runs) {
    WEFT_ASSIGN_OR_RETURN(run, NewRun(workspace, capacity));
  }
  uint64_t unread = edges.size();
  return RunPipeline(
      workspace,
      {.slots = slots,
       .read = [&](size_t slot) -> absl::StatusOr<bool> {
         if (unread == 0) return false;
         unread -= runs[slot].size = std::min<uint64_t>(unread, capacity);
         WEFT_RETURN_IF_ERROR(edges.Read(row_side, runs[slot].edges()));
         return true;
       },
       .work =
           [&](size_t slot) {
             runs[slot].Sort();
             return absl::OkStatus();
           },
       .finish =
           [&](size_t slot) {
             workspace.progress().Advance(runs[slot].size);
             return out.Append(runs[slot].edges());
           }});
}

}  // namespace

absl::StatusOr<EdgeSorter> EdgeSorter::Sort(Workspace& workspace,
                                            EdgeNumbering& edges,
                                            Side row_side) {
  MemoryLedger& ledger = workspace.ledger();
  WEFT_RETURN_IF_ERROR(ledger.Require(
      edges.read_footprint() + ExternalRuns::Footprint(edges.size()) +
          kMinRunEdges * sizeof(Key),
      "sorting the edges"));
  workspace.progress().Begin("sort edges", edges.size());
  const uint64_t share = ledger.available() / 3;
  EdgeSorter sorter;
  sorter.unread_ = edges.size();
  if (edges.size() <= kMaxSingleRunEdges &&
      edges.size() * sizeof(Key) + edges.read_footprint() <= share) {
    WEFT_ASSIGN_OR_RETURN(Run run, NewRun(workspace, edges.size()));
    WEFT_RETURN_IF_ERROR(edges.Read(row_side, run.edges()));
    run.Sort();
    sorter.only_run_ = std::move(run.memory);
    return sorter;
  }
  WEFT_RETURN_IF_ERROR(RequireFreeSpace(
      workspace.scratch(), edges.size() * sizeof(Edge), edges.scratch_bytes()));
  WEFT_ASSIGN_OR_RETURN(sorter.runs_,
                        ExternalRuns::Create(workspace, edges.size()));
  WEFT_RETURN_IF_ERROR(WriteRuns(workspace, edges, row_side, *sorter.runs_));
  WEFT_RETURN_IF_ERROR(
      sorter.runs_->StartMerge(std::min(share, ledger.available())));
  return sorter;
}

absl::StatusOr<std::span<Edge>> EdgeSorter::Read(std::span<Edge> room) {
  room = room.first(std::min<uint64_t>(room.size(), unread_));
  unread_ -= room.size();
  if (runs_) {
    WEFT_RETURN_IF_ERROR(runs_->Read(room));
  } else {
    std::memcpy(room.data(), only_run_.data() + position_, room.size_bytes());
    position_ += room.size_bytes();
  }
  return room;
}

}  // namespace weft
