// Tables with a line or more for each vertex of a side, in the order of the
// ids.

#ifndef WEFT_TOOLS_RESULT_VERTEX_TABLE_H_
#define WEFT_TOOLS_RESULT_VERTEX_TABLE_H_

#include "algorithms/clustering.h"

namespace weft {

// id, cluster and, if the clustering has it, confidence. A vertex in several
// clusters has a line for each.
absl::Status WriteLabels(Engine& engine, const Clustering& clustering,
                         Side side, const File& file);

// Visits the rows of a matrix of `side`.
absl::Status ForEachNamedRow(
    Engine& engine, const TallMatrix& matrix, Side side,
    absl::FunctionRef<void(std::string_view id, std::span<const float> row)>
        visit);

// id and position.
absl::Status WritePositions(Engine& engine, const TallVector<double>& positions,
                            Side side, const File& file);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_VERTEX_TABLE_H_
