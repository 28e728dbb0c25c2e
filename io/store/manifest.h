// The one text file of a store: the graph's counts, and what vouches for the
// other files.

#ifndef WEFT_IO_STORE_MANIFEST_H_
#define WEFT_IO_STORE_MANIFEST_H_

#include <cstdint>
#include <map>
#include <string>

#include "io/graph.h"
#include "io/status.h"

namespace weft {

inline constexpr int kStoreFormatVersion = 1;

struct FileSeal {
  uint64_t bytes = 0;
  uint64_t checksum = 0;  // 0 for a shard: the blocks file vouches for those.
};

struct Manifest {
  PerSide<uint64_t> vertices;
  uint64_t edges = 0;
  double total_weight = 0;
  uint64_t components = 0;
  uint64_t stripes = 0;
  uint64_t blocks = 0;
  // No block of several rows, and no tile, has more edges.
  uint64_t block_edge_limit = 0;
  std::map<std::string, FileSeal> files;

  bool is_weighted() const {
    return total_weight != static_cast<double>(edges);
  }
  // The side that is streamed: the larger one.
  Side row_side() const {
    return vertices.right > vertices.left ? Side::kRight : Side::kLeft;
  }
  Side column_side() const { return Other(row_side()); }
};

std::string FormatManifest(const Manifest& manifest);
// The size of all the files of a store, the manifest included.
uint64_t StoreBytes(const Manifest& manifest);
// Stores of the same graph have the same.
uint64_t StoreFingerprint(const Manifest& manifest);
absl::StatusOr<Manifest> ParseManifest(const std::string& text);

}  // namespace weft

#endif  // WEFT_IO_STORE_MANIFEST_H_
