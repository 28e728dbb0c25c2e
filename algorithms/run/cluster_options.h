// What a run of clustering is asked for.

#ifndef WEFT_ALGORITHMS_RUN_CLUSTER_OPTIONS_H_
#define WEFT_ALGORITHMS_RUN_CLUSTER_OPTIONS_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "io/graph.h"
#include "io/option.h"

namespace weft {

struct ClusterOptions {
  // The value of one of the method's own options.
  template <typename Declared>
  auto operator[](const Declared& option) const {
    return settings[option];
  }

  ClusterOptions WithK(size_t clusters) const {
    ClusterOptions copy = *this;
    copy.k = clusters;
    return copy;
  }

  std::string method = "auto";
  size_t k = 0;  // 0 lets a method that can choose it do so.
  Side side = Side::kLeft;
  uint64_t seed = 0;
  Settings settings;
  // Also label the other side, describe the clusters and keep a model, which
  // takes two or three passes.
  bool profile = true;
  bool confidence = false;
  size_t top = 0;  // The most clusters whose shares each vertex lists.
};

// The one option that every method accepts. See SvdOptions.
inline constexpr Optional<uint64_t> kPowerIterations(
    {.name = "power_iterations",
     .help = "Iterations of the SVD",
     .otherwise = "as many as it needs to converge"});

inline constexpr Option<bool> kDamp(
    {.name = "damp",
     .help = "Take log2(1 + weight / median weight) for each weight, as auto "
             "always does, so that a few heavy edges cannot decide",
     .fallback = "false",
     .is_one_way = true});

inline constexpr Option<bool> kNested(
    {.name = "nested",
     .help = "With several k, split the clusters of each to make the next",
     .fallback = "false",
     .is_one_way = true});

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_CLUSTER_OPTIONS_H_
