// Parallel passes over a LevelGraph whose outcome does not depend on the
// threads.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_
#define WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "engine/levels/level_reader.h"
#include "engine/levels/node_arrays.h"
#include "engine/lists/head_sums.h"
#include "engine/random.h"

namespace weft {

// A move that a node would like to make.
struct Proposal {
  int32_t node;
  int32_t target;
  float weight;           // Of its arcs into the target.
  float weight_to_own;    // Of its arcs into the set that it leaves.
  PerSide<float> volume;  // The node's.
};

// Aggregation holds a chunk's arcs and the ends of its lists for each worker.
inline constexpr uint64_t kStagedChunkBytes =
    (ArcFrame::kMostArcs + NodeChunk::kMostNodes) * sizeof(Arc);

// The threads of a multilevel method, each with its own buffers.
class LevelWorkers {
 public:
  struct Worker {
    LevelReader reader;
    HeadSums sums;
  };

  // Proposals are made for so many chunks at most, then committed.
  static constexpr size_t kMostBatchChunks = 32;
  // What one worker takes, with the arrays of any step, for
  // levels of up to so many `nodes`. More workers take what is spare.
  static uint64_t LeastBytes(uint64_t nodes);

  static absl::StatusOr<LevelWorkers> Create(Engine& engine, size_t nodes);

  Engine& engine() const { return *engine_; }
  // How many workers pay for a step on so many `arcs`.
  size_t CountFor(uint64_t arcs) const;
  LevelReader& reader(size_t worker) { return workers_[worker].reader; }

  // Calls `work(worker, item)` for each item. It uses one thread if all items
  // together have few `arcs`.
  absl::Status ForEach(size_t items, uint64_t arcs,
                       absl::FunctionRef<void(Worker&, size_t item)> work);

  // Visits the nodes for which `wanted(node)`, in batches of a random order.
  // `propose(node, Node, list, sums)` runs for a whole batch in parallel, and
  // returns an optional Proposal. It must not change what it reads. Then
  // `commit(proposals)` gets them in order.
  //
  // If a move affects only nodes that have its own label in `apart`, the moves
  // of other labels are committed at the same time, with the same outcome.
  template <typename Wanted, typename Ahead, typename Propose, typename Commit>
  absl::Status Sweep(const LevelGraph& graph, Random random, Wanted wanted,
                     Ahead lookahead, Propose propose, Commit commit,
                     std::span<const int32_t> apart = {}) {
    const std::vector<uint32_t> order = ShuffledChunks(graph, random);
    const size_t batch = BatchChunks(graph);
    const size_t room = graph.chunk_nodes();
    WEFT_ASSIGN_OR_RETURN(
        const auto proposals,
        ReserveBuffer<Proposal>(*engine_, batch * room, "moves"));
    WEFT_RETURN_IF_ERROR(graph.Load());
    std::vector<std::span<const Proposal>> made;
    size_t asked = graph.is_resident() ? order.size() : 0;
    for (size_t first = 0; first < order.size(); first += batch) {
      const size_t chunks = Slice(first, batch, order.size()).size();
      for (; asked < std::min(first + chunks + kChunksAhead, order.size());
           ++asked) {
        const NodeChunk& chunk = graph.chunks()[order[asked]];
        size_t node = chunk.nodes.begin;
        while (node < chunk.nodes.end && !wanted(node)) ++node;
        if (node < chunk.nodes.end) graph.WillRead(chunk);
      }
      const uint64_t arcs = graph.arc_count() * chunks / order.size();
      const size_t parts = PartsOfChunk(graph, chunks, arcs);
      made.assign(chunks * parts, {});
      WEFT_RETURN_IF_ERROR(
          ForEach(made.size(), arcs, [&](Worker& worker, size_t i) {
            const NodeChunk& chunk = graph.chunks()[order[first + i / parts]];
            const Range places = {chunk.nodes.size() * (i % parts) / parts,
                                  chunk.nodes.size() * (i % parts + 1) / parts};
            Proposal* const begin = &proposals[i / parts * room + places.begin];
            Proposal* end = begin;
            worker.reader.Read(
                graph, chunk, wanted, lookahead,
                [&](int32_t number, const Node& node,
                    const LevelReader::List& list) {
                  if (const std::optional<Proposal> move =
                          propose(number, node, list, worker.sums))
                    *end++ = *move;
                },
                places);
            made[i] = {begin, end};
          }));
      CommitBatch(made, apart, commit);
    }
    return absl::OkStatus();
  }

 private:
  // The disk is asked for so many chunks before their batch begins.
  static constexpr size_t kChunksAhead = 64;

  static std::vector<uint32_t> ShuffledChunks(const LevelGraph& graph,
                                              Random random);
  static size_t BatchChunks(const LevelGraph& graph);
  size_t PartsOfChunk(const LevelGraph& graph, size_t chunks,
                      uint64_t arcs) const;
  void CommitBatch(
      std::span<const std::span<const Proposal>> made,
      std::span<const int32_t> apart,
      absl::FunctionRef<void(std::span<const Proposal>)> commit) const;

  Engine* engine_ = nullptr;
  std::vector<Worker> workers_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_
