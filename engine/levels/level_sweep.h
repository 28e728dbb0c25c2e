// Parallel passes over a LevelGraph whose outcome does not depend on the
// threads.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_
#define WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "engine/levels/head_sums.h"
#include "engine/levels/level_reader.h"
#include "engine/levels/node_scratch.h"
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

// The threads of a multilevel method, each with its own buffers, and the
// scratch memory that they share.
class LevelWorkers {
 public:
  struct Worker {
    LevelReader reader;
    HeadSums sums;
  };

  // Proposals are made for so many chunks at most, then committed.
  static constexpr size_t kMostBatchChunks = 32;
  // What one worker takes, with the proposals and the scratch memory, for
  // levels of up to so many `nodes`. More workers take what is spare.
  static uint64_t LeastBytes(uint64_t nodes);

  static absl::StatusOr<LevelWorkers> Create(Engine& engine, size_t nodes);

  Engine& engine() const { return *engine_; }
  NodeScratch& scratch() { return scratch_; }

  // Calls `work(worker, item)` for each item. It uses one thread if all items
  // together have few `arcs`.
  absl::Status ForEach(size_t items, uint64_t arcs,
                       absl::FunctionRef<void(Worker&, size_t item)> work);

  // Visits the nodes for which `wanted(node)`, in batches of a random order.
  // `propose(node, Node, list, sums)` runs for a whole batch in parallel, and
  // returns an optional Proposal. It must not change what it reads. Then
  // `commit(proposals)` gets them in order.
  template <typename Wanted, typename Ahead, typename Propose, typename Commit>
  absl::Status Sweep(const LevelGraph& graph, Random random, Wanted wanted,
                     Ahead lookahead, Propose propose, Commit commit) {
    const std::vector<uint32_t> order = ShuffledChunks(graph, random);
    const size_t batch = BatchChunks(graph);
    for (size_t first = 0; first < order.size(); first += batch) {
      const size_t chunks = Slice(first, batch, order.size()).size();
      std::span<Proposal> made[kMostBatchChunks];
      WEFT_RETURN_IF_ERROR(ForEach(
          chunks, graph.arc_count() * chunks / order.size(),
          [&](Worker& worker, size_t i) {
            Proposal* const begin = &proposals_[i * NodeChunk::kMostNodes];
            Proposal* end = begin;
            worker.reader.Read(
                graph, graph.chunks()[order[first + i]], wanted, lookahead,
                [&](int32_t number, const Node& node,
                    const LevelReader::List& list) {
                  if (const std::optional<Proposal> move =
                          propose(number, node, list, worker.sums))
                    *end++ = *move;
                });
            made[i] = {begin, end};
          }));
      for (const std::span<const Proposal> proposals : std::span(made, chunks))
        commit(proposals);
    }
    return absl::OkStatus();
  }

 private:
  static std::vector<uint32_t> ShuffledChunks(const LevelGraph& graph,
                                              Random random);
  static size_t BatchChunks(const LevelGraph& graph);

  Engine* engine_ = nullptr;
  NodeScratch scratch_;
  std::vector<Worker> workers_;
  Buffer<Proposal> proposals_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_SWEEP_H_
