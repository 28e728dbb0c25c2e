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
  size_t k = 0;
  Side side = Side::kLeft;
  uint64_t seed = 0;
  // Also label the other side and describe the clusters, which takes a pass.
  bool profile = true;

  std::optional<size_t> power_iterations;  // See SvdOptions.
  double alpha = 0.3;
  size_t beta = 0;  // 0 means 5 k.
};

// A vertex of the other side that is typical of a cluster.
struct TypicalVertex {
  uint32_t vertex;
  double score;
};

struct Clustering {
  using Parameter =
      std::pair<std::string, std::variant<uint64_t, double, bool, std::string>>;

  size_t k = 0;
  // A side that has not been labelled has no rows.
  PerSide<Labels> labels;
  // The values that the method ran with.
  std::vector<Parameter> parameters;

  // The profile.
  PerSide<std::vector<uint64_t>> sizes;
  std::vector<std::vector<TypicalVertex>> typical;
  std::optional<double> modularity;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CLUSTERING_H_
