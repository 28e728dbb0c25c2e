// Sums over the nodes of a level, by their labels.

#ifndef WEFT_ENGINE_LEVELS_NODE_SUMS_H_
#define WEFT_ENGINE_LEVELS_NODE_SUMS_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <span>

#include "engine/levels/level_graph.h"
#include "engine/levels/node_arrays.h"

namespace weft {

// Adds to integers that other threads add to as well. A term waits in a small
// table, where later ones for the same sum join it. So threads seldom meet at a
// popular sum, and a rare one is fetched in time.
class SharedAdder {
 public:
  explicit SharedAdder(uint64_t* sums) : sums_(sums) {}
  SharedAdder(const SharedAdder&) = delete;
  SharedAdder& operator=(const SharedAdder&) = delete;
  ~SharedAdder() {
    for (const Entry entry : waiting_) Apply(entry);
  }

  void Add(uint32_t index, uint64_t term) {
    Entry& entry = waiting_[index % waiting_.size()];
    if (entry.index != index) {
      __builtin_prefetch(&sums_[index], 1);
      Apply(std::exchange(entry, {index, 0}));
    }
    entry.term += term;
  }

 private:
  struct Entry {
    uint32_t index;
    uint64_t term;
  };

  void Apply(Entry entry) const {
    if (entry.term != 0)
      std::atomic_ref(sums_[entry.index])
          .fetch_add(entry.term, std::memory_order_relaxed);
  }

  uint64_t* sums_;
  std::array<Entry, 128> waiting_{};
};

// For each label under `count`, the sum of the integer `term(Node)` over the
// nodes that have it.
template <typename Term>
absl::StatusOr<Buffer<uint64_t>> SumNodesByLabel(
    Engine& engine, const LevelGraph& graph, std::span<const int32_t> labels,
    size_t count, Term term) {
  WEFT_ASSIGN_OR_RETURN(auto sums, NewNodeArray<uint64_t>(engine, count));
  if (engine.workspace().threads() == 1 || graph.size() < kRunIndices) {
    WEFT_RETURN_IF_ERROR(graph.ScanNodes([&](size_t i, const Node& node) {
      if (labels[i] != kNoCluster) sums[labels[i]] += term(node);
    }));
    return sums;
  }
  WEFT_RETURN_IF_ERROR(graph.MapChunks(
      engine.workspace(), [&](Range numbers, const PackedNodes& nodes) {
        SharedAdder adder(sums.data());
        for (size_t i = 0; i < numbers.size(); ++i) {
          if (const int32_t label = labels[numbers.begin + i];
              label != kNoCluster)
            adder.Add(label, term(nodes[i]));
        }
      }));
  return sums;
}

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_NODE_SUMS_H_
