// Synthetic graphs with known classes.

#ifndef WEFT_GENERATE_H_
#define WEFT_GENERATE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "weft/resources.h"

#pragma GCC visibility push(default)

namespace weft {

struct GenerateRequest {
  std::string kind;   // One of ListGraphKinds().
  std::string edges;  // A file, or "-" for standard output.
  // More files to write, if not empty: each side's classes, and pairs of
  // similar vertices for the ABC methods.
  std::string left_truth;
  std::string right_truth;
  std::string left_links;
  std::string right_links;
  uint64_t links = 5;  // That each vertex draws.
  bool force = false;  // Replace files that exist.
  uint64_t seed = 0;
  // The shape. 0 leaves the kind's own.
  uint64_t k = 0;
  uint64_t left = 0;
  uint64_t right = 0;
  uint64_t edge_count = 0;
  // For "blocks": the size of a right cluster, and the chance of an edge inside
  // and outside a co-cluster.
  std::optional<uint64_t> cluster_size;
  std::optional<double> p;
  std::optional<double> q;
};

std::vector<std::string> ListGraphKinds();

// As `weft generate`.
absl::Status GenerateGraph(const GenerateRequest& request,
                           const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_GENERATE_H_
