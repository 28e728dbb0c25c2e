// Edges that a conversion is to leave out.

#ifndef WEFT_IO_CONVERT_REMOVALS_H_
#define WEFT_IO_CONVERT_REMOVALS_H_

#include <string>
#include <vector>

#include "io/memory/fingerprint_map.h"
#include "io/read/edge_batch.h"
#include "io/read/read_options.h"

namespace weft {

class Removals {
 public:
  // The paths are stores, files in any input format, or folders of those files.
  // Their weights do not matter.
  static absl::StatusOr<Removals> Read(Workspace& workspace,
                                       const std::vector<std::string>& paths,
                                       ReadOptions options);

  // Passes the edges of `batch` that are not listed to `sink`.
  absl::Status Filter(const EdgeBatch& batch, const EdgeSink& sink);

  // For the user, once all edges have been filtered.
  std::string Describe() const;
  bool missed_all() const { return removed_ == 0 && fates_.size() > 0; }

 private:
  enum Fate : uint8_t { kListed, kRemoved };

  FingerprintMap fates_;
  uint64_t removed_ = 0;
  EdgeBatch kept_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_REMOVALS_H_
