// What a method is asked, and what it answers.

#ifndef WEFT_ALGORITHMS_CLUSTERING_H_
#define WEFT_ALGORITHMS_CLUSTERING_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "algorithms/model.h"
#include "engine/tall.h"
#include "io/similarity/similarity_options.h"

namespace weft {

struct ClusterOptions {
  std::string method = "auto";
  size_t k = 0;  // 0 lets a method that can choose it do so.
  Side side = Side::kLeft;
  uint64_t seed = 0;
  // Also label the other side, describe the clusters and keep a model, which
  // takes two or three passes.
  bool profile = true;
  bool confidence = false;
  std::optional<size_t> power_iterations;  // See SvdOptions.

  // auto and HOPE.
  double alpha = 0.3;
  size_t beta = 0;  // 0 means 5 k.

  // pcv.
  std::optional<double> p;
  std::optional<double> q;
  std::optional<double> theta;
  size_t rank = 0;  // 0 means k.
  std::optional<size_t> min_size;

  // brim.
  size_t max_k = 0;
  bool polish = true;

  // sre.
  std::string cut = "zero";
  std::optional<double> max_weight;

  // abc.
  PerSide<SimilarityOptions> similarity;
  std::optional<size_t> mu;
  size_t parts = 0;  // 0 lets the method choose.
  std::string centrality;
  std::string objective;
};

inline size_t MostClusters(const ClusterOptions& options) {
  constexpr size_t kDefaultMaxK = 32;
  if (options.k > 0) return options.k;
  return options.max_k > 0 ? options.max_k : kDefaultMaxK;
}

// Labels of `options.side` for a method to go on from, if `k` is not 0. A
// member that is kNoCluster here is new.
struct Start {
  const Labels* get() const { return k > 0 ? &labels : nullptr; }

  Labels labels;
  size_t k = 0;
};

// What became of the vertices of `options.side` since an earlier result.
struct Changes {
  struct Move {
    int32_t from;
    int32_t to;
    uint64_t vertices;
  };

  uint64_t kept = 0;
  uint64_t moved = 0;
  uint64_t came = 0;
  uint64_t went = 0;
  std::vector<Move> largest_moves;
};

// Matrices, row by row, whose rows stand for the left side.
struct Picture {
  size_t stride = 1;  // One edge in so many is counted.
  // Counts of edges, in cells that each cover an equal share of a side.
  PerSide<size_t> cells;
  std::vector<uint64_t> before;  // In the order of the ids.
  std::vector<uint64_t>
      after;  // In the order of the clusters, with kNoCluster last.
  // The weight between the first clusters, with a last row and column for all
  // other vertices.
  size_t flow_clusters = 0;
  std::vector<double> flows;
};

// A leaf has a cluster. Any other node has two children, side by side in the
// list.
struct TreeNode {
  int32_t cluster = 0;
  double singular_value = 0;
  size_t first_child = 0;
};

struct Clustering {
  using Parameter =
      std::pair<std::string, std::variant<uint64_t, double, bool, std::string>>;

  // Labels are under k. After an earlier result, some numbers may be unused.
  size_t k = 0;
  size_t unused_numbers = 0;
  // A side that has not been labelled has no rows.
  PerSide<Labels> labels;
  // The values that the method ran with.
  std::vector<Parameter> parameters;

  // What only some methods give.
  // In place of the other side's labels: 1 for each of a vertex's clusters.
  TallMatrix memberships;
  PerSide<TallVector<float>> confidence;
  std::vector<std::pair<size_t, double>> modularity_by_k;
  std::vector<TreeNode> tree;  // The root comes first.
  // Sorting by these shows the structure.
  PerSide<TallVector<double>> positions;
  Model model;
  bool started_warm = false;

  std::optional<Changes> changes;

  // The profile.
  PerSide<std::vector<uint64_t>> sizes;
  // For each cluster, the vertices that mark it most.
  PerSide<std::vector<std::vector<uint32_t>>> typical;
  std::optional<double> modularity;
  std::optional<double> ebmd;
  Picture picture;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CLUSTERING_H_
