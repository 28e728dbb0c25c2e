// Tables of labels, sorted by id in scratch space so that they can be joined.

#ifndef WEFT_IO_LABELS_SORTED_LABELS_H_
#define WEFT_IO_LABELS_SORTED_LABELS_H_

#include <memory>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/convert/edge_sorter.h"
#include "io/store/record_file.h"

namespace weft {

// Each row of each table is an edge from the rank of its id to the rank of its
// label. Its weight is the table's place in the list, from 1.
class SortedLabels {
 public:
  static absl::StatusOr<SortedLabels> Read(
      Workspace& workspace, const std::vector<std::string>& paths);

  // The distinct ids (left) or labels (right), in the order of IdLess().
  uint64_t count(Side side) const { return manifest_.vertices[side]; }
  absl::StatusOr<RecordReader> Names(Side side) const;

  // Visits the edges in order. Call it once.
  absl::Status ForEach(absl::FunctionRef<absl::Status(const Edge&)> visit);

 private:
  std::unique_ptr<Directory> scratch_;
  Manifest manifest_;
  EdgeSorter sorter_;
};

}  // namespace weft

#endif  // WEFT_IO_LABELS_SORTED_LABELS_H_
