// The HOP embedding of one side.

#ifndef WEFT_EMBED_H_
#define WEFT_EMBED_H_

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "weft/input.h"
#include "weft/resources.h"

#pragma GCC visibility push(default)

namespace weft {

// Give `k`, or the option "beta", which is the number of dimensions.
struct EmbedRequest {
  uint64_t k = 0;  // Embed as HOPE does for so many clusters.
  GraphSide side = GraphSide::kLeft;
  uint64_t seed = 0;
  NamedOptions options;  // See OptionSet::kEmbedding.
  bool force = false;    // Replace an earlier embedding.
};

// As `weft embed`. It writes embedding.npy and ids.tsv to `directory`.
absl::Status EmbedVertices(const GraphInput& input,
                           const std::string& directory,
                           const EmbedRequest& request,
                           const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_EMBED_H_
