// Communities of the folded graph, merged by lowering the resolution step by
// step.

#ifndef WEFT_ALGORITHMS_AUTO_MERGER_H_
#define WEFT_ALGORITHMS_AUTO_MERGER_H_

#include <cstddef>
#include <cstdint>

#include "algorithms/multilevel/multilevel.h"

namespace weft {

class CommunityMerger {
 public:
  // A label under `count` for each community.
  struct Clusters {
    NodeLabels labels;
    size_t count = 0;
  };

  // Runs Leiden. Sizes are judged by the volume on `side`.
  static absl::StatusOr<CommunityMerger> Create(Multilevel& multilevel,
                                                Side side, double resolution,
                                                uint64_t seed,
                                                bool takes_one_cycle);

  // It has a node for each community.
  const LevelGraph& graph() const {
    return is_merged_ ? merged_.graph : fine_.graph;
  }
  double resolution() const { return resolution_; }

  // Goes back to Leiden's communities, and merges them for `resolution`, which
  // is no higher than theirs.
  absl::Status StartAt(double resolution);
  // Merges until at most `enough` communities are left, or until a further step
  // would leave a tiny one among the `k` largest.
  absl::Status Descend(size_t k, size_t enough);

  // The `k` largest communities get their ranks as labels, and the others join
  // them. Whole components rank first, since they could join no other.
  absl::StatusOr<Clusters> GatherAroundLargest(size_t k);
  // Takes `labels` from the communities to the nodes of the folded graph.
  absl::StatusOr<NodeLabels> Project(NodeLabels labels);

 private:
  struct Ranked {
    uint32_t volume;
    uint32_t node;
  };

  CommunityMerger(Multilevel& multilevel, Side side, double resolution,
                  uint64_t seed)
      : multilevel_(multilevel),
        side_(side),
        seed_(seed),
        fine_resolution_(resolution),
        resolution_(resolution) {}

  absl::StatusOr<Contraction> MergeAt(double resolution);
  absl::Status StepTo(Contraction next, double resolution);
  // The `k` largest nodes of `graph`, or all that have a volume.
  absl::StatusOr<Buffer<Ranked>> Largest(const LevelGraph& graph, size_t k,
                                         bool components_first = false);
  // Labels the Largest() communities with their ranks, and the others
  // kNoCluster.
  absl::StatusOr<Clusters> RankLargest(size_t k);
  absl::StatusOr<double> KthVolume(const LevelGraph& graph, size_t k);

  Multilevel& multilevel_;
  const Side side_;
  const uint64_t seed_;
  const double fine_resolution_;
  double resolution_;
  Contraction fine_;    // Of the folded graph.
  Contraction merged_;  // Of `fine_`.
  bool is_merged_ = false;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_MERGER_H_
