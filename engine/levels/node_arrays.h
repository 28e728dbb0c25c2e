// The arrays that a multilevel method keeps in memory for each node of a level.

#ifndef WEFT_ENGINE_LEVELS_NODE_ARRAYS_H_
#define WEFT_ENGINE_LEVELS_NODE_ARRAYS_H_

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "engine/tall/tall.h"
#include "io/parallel/share_out.h"

namespace weft {

// What the steps may hold at one time: two NodeLabels, one array of 8-byte
// values and two NodeSets.
constexpr uint64_t NodeArrayBytes(uint64_t nodes) {
  return 2 * nodes * sizeof(int32_t) +
         (nodes + 2 * CeilDiv(nodes, 64)) * sizeof(uint64_t);
}

// It starts as zeros. Levels give way to it, and come back when it is freed.
template <typename T>
absl::StatusOr<Buffer<T>> NewNodeArray(Engine& engine, size_t size) {
  return ReserveBuffer<T>(engine, size, "the communities");
}

// A community, a group or a cluster for each node of a level.
using NodeLabels = Buffer<int32_t>;

// Calls `visit(node)` for many of the nodes under `count` at a time.
template <typename Visit>
void ForEachNode(Engine& engine, size_t count, Visit visit) {
  ForEachIndex(engine.workspace(), count,
               [&](size_t node) { visit(static_cast<int32_t>(node)); });
}

// For an entry that other threads lower too.
inline void LowerTo(int32_t& entry, int32_t most) {
  const std::atomic_ref shared(entry);
  for (int32_t seen = shared.load(std::memory_order_relaxed);
       most < seen &&
       !shared.compare_exchange_weak(seen, most, std::memory_order_relaxed);) {
  }
}

// Calls `visit(node, number)` for the nodes under `count` that are
// `chosen(node)`, many at a time, with numbers that rise from 0. Returns how
// many there are.
template <typename Chosen, typename Visit>
int32_t NumberNodes(Engine& engine, size_t count, Chosen chosen, Visit visit) {
  std::vector<int32_t> starts(CeilDiv(count, kRunIndices) + 1);
  ForEachRun(engine.workspace(), count, [&](Range run) {
    int32_t found = 0;
    for (size_t node = run.begin; node < run.end; ++node)
      found += chosen(static_cast<int32_t>(node)) ? 1 : 0;
    starts[run.begin / kRunIndices + 1] = found;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  ForEachRun(engine.workspace(), count, [&](Range run) {
    int32_t number = starts[run.begin / kRunIndices];
    for (auto node = static_cast<int32_t>(run.begin);
         std::cmp_less(node, run.end); ++node) {
      if (chosen(node)) visit(node, number++);
    }
  });
  return starts.back();
}

class NodeSet {
 public:
  static absl::StatusOr<NodeSet> Create(Engine& engine, size_t nodes,
                                        bool has_all) {
    NodeSet set;
    WEFT_ASSIGN_OR_RETURN(set.words_,
                          NewNodeArray<uint64_t>(engine, CeilDiv(nodes, 64)));
    set.Fill(has_all);
    return set;
  }

  bool Has(size_t node) const {
    return (words_[node / 64] >> node % 64 & 1) != 0;
  }
  void Add(size_t node) { words_[node / 64] |= uint64_t{1} << node % 64; }
  // Calls of this may overlap each other, but no other call.
  void AddConcurrentlyIf(size_t node, bool condition) {
    const std::atomic_ref word(words_[node / 64]);
    const uint64_t bit = static_cast<uint64_t>(condition) << node % 64;
    if ((bit & ~word.load(std::memory_order_relaxed)) != 0)
      word.fetch_or(bit, std::memory_order_relaxed);
  }
  // Adds every node, or removes all.
  void Fill(bool has) { std::ranges::fill(words_, has ? ~uint64_t{0} : 0); }

 private:
  Buffer<uint64_t> words_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_NODE_ARRAYS_H_
