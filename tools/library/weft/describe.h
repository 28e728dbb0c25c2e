// What the clusters of a result are about. It needs no store.

#ifndef WEFT_DESCRIBE_H_
#define WEFT_DESCRIBE_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "weft/resources.h"

#pragma GCC visibility push(default)

namespace weft {

struct NamedVertex {
  std::string id;
  std::string name;  // The id, if it has none.
};

// A vertex of the other side that sets a cluster apart. Results of releases
// that had no `weft describe` lack both figures.
struct CharacteristicVertex {
  NamedVertex vertex;
  // The share of the members that neighbour it.
  std::optional<double> reach;
  // That share over the same of all other vertices, or infinity.
  std::optional<double> lift;
};

struct NearCluster {
  int32_t cluster = 0;
  double share = 0;  // Of the members' weight, the part that goes there.
};

// Only the first thousand clusters have more than their sizes.
struct ClusterDescription {
  int32_t cluster = 0;
  std::string name;   // As given, or else its first characteristic vertices.
  uint64_t size = 0;  // On the clustered side.
  double share = 0;   // Of that side's vertices.
  uint64_t other_size = 0;
  std::vector<CharacteristicVertex> characteristic;
  std::vector<NamedVertex> typical;
  std::vector<NearCluster> nearest;
  // If there was a check.
  std::optional<double> stability;
  std::optional<double> held_out_lift;
  std::optional<int32_t> parent;  // With --nested, in the next smaller k.
};

struct DescribeRequest {
  std::string result;  // A result directory.
  // Tables of ids and their names, and of clusters and theirs, or empty.
  std::string left_names;
  std::string right_names;
  std::string cluster_names;
};

// As `weft describe`. Visits each cluster that has a vertex, by number, until
// that fails.
absl::Status DescribeClusters(
    const DescribeRequest& request,
    const std::function<absl::Status(const ClusterDescription&)>& visit,
    const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_DESCRIBE_H_
