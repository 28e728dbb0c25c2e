// The edges of a store, with their ids.

#ifndef WEFT_IO_STORE_STORE_EDGES_H_
#define WEFT_IO_STORE_STORE_EDGES_H_

#include <cstdint>
#include <functional>
#include <string_view>

#include "absl/functional/function_ref.h"

#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

using NamedEdgeVisit = absl::FunctionRef<absl::Status(
    std::string_view left, std::string_view right, float weight)>;

// Says which vertices to leave out. Each function is asked once for each
// vertex, and may be empty.
struct VertexScreen {
  std::function<bool(Side, std::string_view id)> drops_id;
  std::function<bool(Side, uint32_t neighbours)> drops_degree;
};

// Visits each edge whose ends both pass the `screen`, in the store's own order.
// The ids take at most a third of the free budget.
absl::Status ForEachNamedEdge(Workspace& workspace, const Store& store,
                              const VertexScreen& screen, NamedEdgeVisit visit);

// Passes those edges to `sink`, and returns how many there are.
absl::StatusOr<uint64_t> ReadStore(Workspace& workspace, const Store& store,
                                   bool unweighted, const VertexScreen& screen,
                                   const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_STORE_STORE_EDGES_H_
