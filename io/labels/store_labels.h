// Matches a table of labels to the vertices of a store.

#ifndef WEFT_IO_LABELS_STORE_LABELS_H_
#define WEFT_IO_LABELS_STORE_LABELS_H_

#include <cstdint>
#include <map>
#include <string>

#include "io/memory/paged_array.h"
#include "io/store/store.h"

namespace weft {

// The numbers given to the names of clusters. Both sides of a clustering share
// them.
using ClusterNumbers = std::map<std::string, int32_t>;

struct StoreLabels {
  PagedArray<int32_t>
      labels;  // By vertex number. kUnlisted if the table lacks the vertex.
  uint64_t listed = 0;   // The ids of the table.
  uint64_t matched = 0;  // Those that the store has too.
};

// Fails if a vertex has two labels.
absl::StatusOr<StoreLabels> ReadStoreLabels(Workspace& workspace,
                                            const Store& store, Side side,
                                            const std::string& path,
                                            ClusterNumbers& numbers);

}  // namespace weft

#endif  // WEFT_IO_LABELS_STORE_LABELS_H_
