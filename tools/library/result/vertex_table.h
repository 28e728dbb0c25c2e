// Tables with a line or more for each vertex of a side, in the order of the
// ids.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_VERTEX_TABLE_H_
#define WEFT_TOOLS_LIBRARY_RESULT_VERTEX_TABLE_H_

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"

#include "algorithms/run/cluster.h"
#include "io/file/output_file.h"

namespace weft {

// A view of the labels of one side.
struct SideLabels {
  Side side;
  const Labels* labels = nullptr;
  const TallVector<float>* confidence = nullptr;  // Null if there is none.
  // In place of `labels`, if the side's clusters overlap.
  const TallMatrix* memberships = nullptr;
  const Numbering* numbering = nullptr;
  // In place of `labels`. A share is then visited as the confidence.
  const TopShares* top = nullptr;
};

SideLabels LabelsOf(const ClusterRun& run, Side side);

using LabelVisit = std::function<void(std::string_view id, int32_t cluster,
                                      std::optional<float> confidence)>;

// A vertex in several clusters is visited for each, by rising number.
absl::Status ForEachLabel(Engine& engine, const SideLabels& labels,
                          const LabelVisit& visit);

// id, cluster and, if the labels have either, confidence or share.
absl::Status WriteLabels(Engine& engine, const SideLabels& labels,
                         const File& file);

// WriteLabels() to an output of its own, which may be the terminal.
absl::Status PublishLabels(Engine& engine, const SideLabels& labels,
                           OutputFile& output);

// id and the columns.
absl::Status WriteColumns(Engine& engine,
                          const std::vector<VertexColumn>& columns,
                          const Numbering& numbering, Side side,
                          const File& file);

// Visits the rows of a matrix of `side`.
absl::Status ForEachNamedRow(
    Engine& engine, const TallMatrix& matrix, Side side,
    absl::FunctionRef<void(std::string_view id, std::span<const float> row)>
        visit);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_VERTEX_TABLE_H_
