// Matches a table of labels to the vertices of a store.

#ifndef WEFT_IO_LABELS_STORE_LABELS_H_
#define WEFT_IO_LABELS_STORE_LABELS_H_

#include <cstdint>
#include <map>
#include <string>

#include "io/store/store.h"
#include "io/system/paged_array.h"

namespace weft {

// The numbers given to the names of clusters. Both sides of a clustering share
// them.
using ClusterNumbers = std::map<std::string, int32_t>;

// The cluster of each vertex of `side`, by vertex number. One that the table
// lacks, or labels -1, is in no cluster. Fails if a vertex has two labels.
absl::StatusOr<PagedArray<int32_t>> ReadStoreLabels(Workspace& workspace,
                                                    const Store& store,
                                                    Side side,
                                                    const std::string& path,
                                                    ClusterNumbers& numbers);

}  // namespace weft

#endif  // WEFT_IO_LABELS_STORE_LABELS_H_
