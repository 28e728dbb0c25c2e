#include "algorithms/run/size_bounds.h"

#include <algorithm>

#include "algorithms/spectral/components.h"

namespace weft {

absl::Status SizeBounds::Check() const {
  return least <= most ? absl::OkStatus()
                       : UsageError("--min-size is over --max-size");
}

absl::Status CheckBoundsFit(const Store& store, const ClusterOptions& options) {
  const SizeBounds bounds = SizeBounds::Of(options);
  if (!bounds.is_set() || options.k > store.vertices(options.side))
    return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const LargeComponents large,
                        FindLargeComponents(store, options.side, options.k));
  const uint64_t vertices = large.vertices[options.side];
  if (bounds.least <= vertices / options.k &&
      bounds.most >= CeilDiv(vertices, options.k))
    return absl::OkStatus();
  return UsageError(
      "%s of the %d %s vertices that can be clustered cannot meet the bounds; "
      "they need a --min-size of at most %d, and a --max-size of at least %d",
      Counted(options.k, "cluster"), vertices, SideName(options.side),
      vertices / options.k, CeilDiv(vertices, options.k));
}

absl::Status FitKToBounds(Workspace& workspace, const Store& store,
                          ClusterOptions& options) {
  const SizeBounds bounds = SizeBounds::Of(options);
  const size_t chosen = options.k;
  // Which components are small depends on k in turn.
  constexpr int kMostRounds = 8;
  for (int round = 0; round < kMostRounds; ++round) {
    WEFT_ASSIGN_OR_RETURN(const LargeComponents large,
                          FindLargeComponents(store, options.side, options.k));
    const uint64_t vertices = large.vertices[options.side];
    const size_t k = std::max(
        std::min(options.k, vertices / std::max<uint64_t>(bounds.least, 1)),
        CeilDiv(vertices, std::min(bounds.most, vertices)));
    if (std::exchange(options.k, k) == k) break;
  }
  if (options.k != chosen)
    workspace.progress().Notice(absl::StrFormat(
        "k is %d instead, to meet the bounds on size", options.k));
  return CheckBoundsFit(store, options);
}

}  // namespace weft
