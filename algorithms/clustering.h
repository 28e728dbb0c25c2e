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

#include "engine/tall.h"

namespace weft {

struct ClusterOptions {
  std::string method = "auto";
  size_t k = 0;  // 0 lets a method that can choose it do so.
  Side side = Side::kLeft;
  uint64_t seed = 0;
  // Also label the other side and describe the clusters, which takes a pass.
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
};

inline size_t MostClusters(const ClusterOptions& options) {
  constexpr size_t kDefaultMaxK = 32;
  if (options.k > 0) return options.k;
  return options.max_k > 0 ? options.max_k : kDefaultMaxK;
}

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

  size_t k = 0;
  // A side that has not been labelled has no rows.
  PerSide<Labels> labels;
  // The values that the method ran with.
  std::vector<Parameter> parameters;

  // What only some methods give.
  TallMatrix memberships;  // In place of the other side's labels: 1 for each of
                           // its clusters.
  PerSide<TallVector<float>> confidence;
  std::vector<std::pair<size_t, double>> modularity_by_k;
  std::vector<TreeNode> tree;  // The root comes first.
  PerSide<TallVector<double>>
      positions;  // Sorting by these shows the structure.

  // The profile.
  PerSide<std::vector<uint64_t>> sizes;
  // For each cluster, the vertices of the other side that mark it most.
  std::vector<std::vector<uint32_t>> typical;
  std::optional<double> modularity;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CLUSTERING_H_
