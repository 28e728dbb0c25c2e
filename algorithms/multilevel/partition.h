// What the steps of Leiden keep in memory for each node.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_PARTITION_H_
#define WEFT_ALGORITHMS_MULTILEVEL_PARTITION_H_

#include <algorithm>
#include <atomic>
#include <cstdint>

#include "engine/levels/level_graph.h"
#include "io/memory/buffer.h"

namespace weft {

// The left and right volumes of a set of nodes, each node's rounded up to whole
// units, in one word. Unlike floats, they do not drift as nodes come and go.
using Volumes = uint64_t;

inline Volumes Pack(PerSide<float> volume) {
  const auto whole = [](float value) {
    return static_cast<uint64_t>(
        static_cast<int64_t>(value + (1 - double{kWeightQuantum})));
  };
  return whole(volume.left) << 32 | whole(volume.right);
}

inline uint32_t VolumeOn(Side side, Volumes set) {
  return static_cast<uint32_t>(side == Side::kLeft ? set >> 32 : set);
}

// Barber's null model for one node. Moving it into a set raises the modularity
// by the weight between them less Expected(), over the total weight.
struct NodeModel {
  double Expected(Volumes set) const {
    return per_right * static_cast<uint32_t>(set) +
           per_left * static_cast<uint32_t>(set >> 32);
  }

  double per_right;  // For each unit of the set's right volume.
  double per_left;
};

class NullModel {
 public:
  NullModel(double resolution, double total_weight)
      : factor_(resolution / total_weight) {}

  NodeModel For(PerSide<float> volume) const {
    return {factor_ * volume.left, factor_ * volume.right};
  }

 private:
  double factor_;
};

// A set of nodes.
class NodeSet {
 public:
  static absl::StatusOr<NodeSet> Create(MemoryLedger& ledger, size_t nodes) {
    NodeSet set;
    WEFT_ASSIGN_OR_RETURN(set.words_,
                          Buffer<uint64_t>::Allocate(ledger, CeilDiv(nodes, 64),
                                                     "the communities"));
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
  // Gives it all of the first `nodes`, or none of them.
  void Fill(size_t nodes, bool has) {
    std::ranges::fill(words_.first(CeilDiv(nodes, 64)), has ? ~uint64_t{0} : 0);
  }

 private:
  Buffer<uint64_t> words_;
};

// Arrays as long as the first level, of which each level uses the start.
struct NodePartition {
  static constexpr uint64_t BytesFor(uint64_t nodes) {
    return nodes * 16 + nodes / 4 + 16;
  }

  static absl::StatusOr<NodePartition> Create(MemoryLedger& ledger,
                                              size_t nodes) {
    constexpr const char* kPurpose = "the communities";
    NodePartition partition;
    WEFT_ASSIGN_OR_RETURN(partition.community,
                          Buffer<int32_t>::Allocate(ledger, nodes, kPurpose));
    WEFT_ASSIGN_OR_RETURN(partition.group,
                          Buffer<int32_t>::Allocate(ledger, nodes, kPurpose));
    WEFT_ASSIGN_OR_RETURN(partition.volumes,
                          Buffer<Volumes>::Allocate(ledger, nodes, kPurpose));
    WEFT_ASSIGN_OR_RETURN(partition.visit, NodeSet::Create(ledger, nodes));
    WEFT_ASSIGN_OR_RETURN(partition.marked, NodeSet::Create(ledger, nodes));
    return partition;
  }

  // Asks the cache for what a move of `node` to `target` changes.
  void Prefetch(int32_t node, int32_t target) const {
    __builtin_prefetch(&volumes[community[node]], 1);
    __builtin_prefetch(&volumes[target], 1);
  }

  // A community has the number of a node that was in it when the level began.
  // So any other node's own number is a community that it can have to itself.
  Buffer<int32_t> community;
  // The connected part of its community that a node is in: a node of the next
  // level.
  Buffer<int32_t> group;
  // Of each community or each group, whichever is being worked on. Steps that
  // need neither use it as room.
  Buffer<Volumes> volumes;
  NodeSet visit;   // The nodes that this sweep looks at.
  NodeSet marked;  // For the step at hand.
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_PARTITION_H_
