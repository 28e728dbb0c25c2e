#ifndef WEFT_TOOLS_LIBRARY_GENERATE_BLOCK_MODEL_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_BLOCK_MODEL_H_

#include <cstdint>
#include <memory>

#include "tools/library/generate/synthetic_graph.h"

namespace weft {

// The model of Neumann (2018). The left side is k clusters of equal size. Each
// has a right cluster drawn at random, so those may overlap and need not cover
// the side.
struct BlockModel {
  uint64_t k = 8;
  PerSide<uint64_t> vertices = {560, 1000};
  uint64_t right_cluster_size = 8;
  double p =
      0.4;  // The chance of an edge between a left cluster and its right one.
  double q = 0.03;  // The chance of any other edge.
};

absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeBlockModel(
    const BlockModel& model, uint64_t seed);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_BLOCK_MODEL_H_
