// What makes two vertices of one side similar.

#ifndef WEFT_IO_SIMILARITY_SIMILARITY_OPTIONS_H_
#define WEFT_IO_SIMILARITY_SIMILARITY_OPTIONS_H_

#include <optional>
#include <string>
#include <vector>

#include "absl/status/status.h"

#include "io/graph.h"

namespace weft {

struct SimilarityOptions {
  bool operator==(const SimilarityOptions&) const = default;
  bool constrains() const { return kind != "none"; }

  std::string kind = "none";
  std::string attributes;  // A file.
  // The greatest distance, or the least similarity.
  std::optional<double> epsilon;
  // In its place: two vertices are similar if one is among so many nearest to
  // the other.
  std::optional<size_t> nearest;
};

std::vector<std::string> SimilarityKinds();

// Fails unless the kind has the file and the limit that it needs, and no
// others.
absl::Status CheckSimilarity(const SimilarityOptions& options, Side side);

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_SIMILARITY_OPTIONS_H_
