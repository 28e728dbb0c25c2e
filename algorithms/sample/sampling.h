// The sample of a dense graph on which a method looks for its starts.

#ifndef WEFT_ALGORITHMS_SAMPLE_SAMPLING_H_
#define WEFT_ALGORITHMS_SAMPLE_SAMPLING_H_

#include <cstddef>
#include <cstdint>

#include "algorithms/spectral/components.h"

namespace weft {

struct Sampling {
  bool is_whole() const { return share == 1; }

  // The chance that a vertex of the clustered side is drawn, with all its
  // edges.
  double share = 1;
  // The sample's expected edges, and its vertices that have two edges or more.
  uint64_t edges = 0;
  uint64_t nodes = 0;
};

struct SampleNeeds {
  size_t k = 0;  // The clusters that it must show.
  double least_share = 0;
  // It is so many times what is needed, as far as that is a small part of the
  // graph.
  double surplus = 1;
};

// Sizes a sample of `side` in the `graph`. It reads no edge.
absl::StatusOr<Sampling> SizeSample(const Store& store,
                                    const LargeComponents& graph, Side side,
                                    SampleNeeds needs);

// Draws from the `members` by their ids. See StoreOfSubgraph().
absl::StatusOr<Store> DrawSample(Engine& engine, Side side,
                                 const Labels& members, double share,
                                 uint64_t seed);

// An engine for `sample`, in the memory that `outer` keeps for it.
absl::StatusOr<Engine> EngineOfSample(Engine& outer, const Store& sample,
                                      const Demand& demand);

// The demand of drawing the sample, and of a job on it whose own is `inner`.
Demand SampleDemand(const Sampling& sampling, const Demand& inner);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SAMPLE_SAMPLING_H_
