// The weight that Barber's modularity expects between a node and a set of
// nodes.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_NULL_MODEL_H_
#define WEFT_ALGORITHMS_MULTILEVEL_NULL_MODEL_H_

#include <cstdint>

#include "engine/levels/level_graph.h"

namespace weft {

// The resolution is lowered by a hair, so that a merge that changes nothing is
// made. Otherwise a complete bipartite graph would stay in singletons.
inline constexpr double kTowardsMerging = 1 - 1e-5;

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

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_NULL_MODEL_H_
