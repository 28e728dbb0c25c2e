#include "engine/levels/level_sweep.h"

#include <array>
#include <numeric>

#include "engine/levels/level_writer.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

// With fewer arcs than this, waking a thread costs more than it saves.
constexpr uint64_t kLeastParallelArcs = 4096;

}  // namespace

uint64_t LevelWorkers::LeastBytes(uint64_t nodes) {
  const uint64_t proposals =
      std::min(kMostBatchChunks * NodeChunk::kMostNodes, nodes + 1) *
      sizeof(Proposal);
  // Aggregation's array of sums takes the place of the array of volumes.
  return NodeArrayBytes(nodes) + LevelReader::kBytes +
         HeadSums::BytesFor(nodes) +
         std::max(proposals, BuildLevelBytes(nodes) - nodes * sizeof(double) +
                                 kStagedChunkBytes) +
         kKiB;
}

absl::StatusOr<LevelWorkers> LevelWorkers::Create(Engine& engine,
                                                  size_t nodes) {
  Workspace& workspace = engine.workspace();
  MemoryLedger& ledger = workspace.ledger();
  LevelWorkers team;
  team.engine_ = &engine;
  // The room that the steps will need is not for more workers.
  const uint64_t each =
      LevelReader::kBytes + HeadSums::BytesFor(nodes) + kStagedChunkBytes;
  const uint64_t least = LeastBytes(nodes);
  WEFT_RETURN_IF_ERROR(
      MakeRoom(engine, least + 4 * each * (workspace.threads() - 1)));
  const uint64_t free = engine.sorting_bytes() - kMiB;
  const uint64_t spare = free - std::min(free, least);
  team.workers_.resize(std::min(
      {workspace.threads(), workspace.SlotsWithin(each + spare / 4, each)}));
  for (Worker& worker : team.workers_) {
    WEFT_ASSIGN_OR_RETURN(worker.reader, LevelReader::Create(ledger));
    WEFT_ASSIGN_OR_RETURN(worker.sums, HeadSums::Create(ledger, nodes));
  }
  return team;
}

size_t LevelWorkers::CountFor(uint64_t arcs) const {
  return arcs < kLeastParallelArcs ? 1 : workers_.size();
}

absl::Status LevelWorkers::ForEach(
    size_t items, uint64_t arcs,
    absl::FunctionRef<void(Worker&, size_t item)> work) {
  Workspace& workspace = engine_->workspace();
  return ShareOut(workspace, CountFor(arcs), items,
                  [&](size_t worker, size_t item) {
                    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
                    work(workers_[worker], item);
                    return workers_[worker].reader.status();
                  });
}

std::vector<uint32_t> LevelWorkers::ShuffledChunks(const LevelGraph& graph,
                                                   Random random) {
  std::vector<uint32_t> order(graph.chunks().size());
  std::iota(order.begin(), order.end(), 0);
  ShuffleAll(std::span(order), random);
  return order;
}

// Nodes of one batch do not see each other's moves. So a batch is a small part
// of the graph, and is one chunk if the graph is too small for threads.
size_t LevelWorkers::BatchChunks(const LevelGraph& graph) {
  constexpr size_t kBatches = 32;
  if (graph.arc_count() < kBatches * kLeastParallelArcs) return 1;
  return std::clamp<size_t>(graph.chunks().size() / kBatches, 1,
                            kMostBatchChunks);
}

// A batch of so many `chunks` and `arcs` is cut into a few parts for each
// worker, which changes no proposal. A chunk that is on disk would be read for
// each part.
size_t LevelWorkers::PartsOfChunk(const LevelGraph& graph, size_t chunks,
                                  uint64_t arcs) const {
  constexpr uint64_t kLeastPartArcs = 1024;
  if (CountFor(arcs) == 1 || !graph.is_resident()) return 1;
  return CeilDiv(std::min(8 * workers_.size(), arcs / kLeastPartArcs), chunks);
}

void LevelWorkers::CommitBatch(
    std::span<const std::span<const Proposal>> made,
    std::span<const int32_t> apart,
    absl::FunctionRef<void(std::span<const Proposal>)> commit) const {
  constexpr size_t kLeastLaneMoves = 512;
  size_t count = 0;
  for (const std::span<const Proposal> moves : made) count += moves.size();
  const uint64_t lanes =
      apart.empty() ? 1 : std::min(workers_.size(), count / kLeastLaneMoves);
  if (lanes <= 1) return void(std::ranges::for_each(made, commit));
  const auto lane_of = [&](int32_t node) {
    const uint32_t hash = static_cast<uint32_t>(apart[node]) * 0x9E3779B1;
    return hash * lanes >> 32;
  };
  ForEachRun(
      engine_->workspace(), lanes,
      [&](Range lane) {
        std::array<Proposal, 256>
            own;  // NOLINT(cppcoreguidelines-pro-type-member-init)
        size_t size = 0;
        for (const std::span<const Proposal> moves : made) {
          for (const Proposal& move : moves) {
            own[size] = move;
            size += lane_of(move.node) == lane.begin ? 1 : 0;
            if (size == own.size())
              commit({own.data(), std::exchange(size, 0)});
          }
        }
        commit({own.data(), size});
      },
      1);
}

}  // namespace weft
