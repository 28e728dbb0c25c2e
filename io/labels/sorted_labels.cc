#include "io/labels/sorted_labels.h"

#include "io/convert/edge_numbering.h"
#include "io/labels/label_table.h"
#include "io/store/layout.h"

namespace weft {

absl::StatusOr<SortedLabels> SortedLabels::Read(
    Workspace& workspace, const std::vector<std::string>& paths) {
  workspace.progress().Begin("read labels");
  WEFT_ASSIGN_OR_RETURN(const auto numbering, EdgeNumbering::Create(workspace));
  float place = 0;
  for (const std::string& path : paths) {
    ++place;
    WEFT_RETURN_IF_ERROR(ReadLabelTable(workspace, path, [&](EdgeBatch& batch) {
      batch.SetWeights(place);
      return numbering->Add(batch);
    }));
  }
  SortedLabels labels;
  labels.scratch_ = std::make_unique<Directory>(workspace.scratch());
  WEFT_RETURN_IF_ERROR(numbering->RankIds(*labels.scratch_, labels.manifest_));
  WEFT_ASSIGN_OR_RETURN(
      labels.sorter_,
      EdgeSorter::Sort(workspace, numbering->Edges(Side::kLeft)));
  return labels;
}

absl::StatusOr<RecordReader> SortedLabels::Names(Side side) const {
  WEFT_ASSIGN_OR_RETURN(File file, scratch_->Open(IdsFile(side)));
  return RecordReader(std::move(file), manifest_.files.at(IdsFile(side)));
}

absl::Status SortedLabels::ForEach(
    absl::FunctionRef<absl::Status(const Edge&)> visit) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::span<Edge> edges, sorter_.Next());
    if (edges.empty()) return absl::OkStatus();
    for (const Edge& edge : edges) WEFT_RETURN_IF_ERROR(visit(edge));
  }
}

}  // namespace weft
