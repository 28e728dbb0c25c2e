#include "io/labels/contingency.h"

#include <algorithm>

#include "absl/container/btree_map.h"

#include "io/labels/sorted_labels.h"

namespace weft {
namespace {

// The weight of the rows of the first table.
constexpr float kFromLabels = 1;
// A cell here, and its arc in the matching.
constexpr uint64_t kBytesPerCell = 256;

// Takes the edges of one vertex after another.
class Tabulator {
 public:
  explicit Tabulator(Contingency& table) : table_(table) {}

  void Add(const Edge& edge) {
    if (edge.row != std::exchange(vertex_, edge.row)) EndVertex();
    std::vector<uint32_t>& names =
        edge.weight == kFromLabels ? clusters_ : classes_;
    if (names.empty() || names.back() != edge.column)
      names.push_back(edge.column);
  }

  void Finish() {
    EndVertex();
    for (const auto& [names, count] : counts_)
      table_.cells.push_back({names.first, names.second, count});
  }

  size_t cells() const { return counts_.size(); }

 private:
  void EndVertex() {
    if (clusters_.empty() || classes_.empty()) {
      table_.only_in_labels += clusters_.empty() ? 0 : 1;
      table_.only_in_truth += classes_.empty() ? 0 : 1;
    } else {
      ++table_.vertices;
      table_.overlapping |= clusters_.size() > 1 || classes_.size() > 1;
      for (const uint32_t label : classes_) ++table_.class_sizes[label];
      for (const uint32_t cluster : clusters_) {
        ++table_.cluster_sizes[cluster];
        for (const uint32_t label : classes_) ++counts_[{cluster, label}];
      }
    }
    clusters_.clear();
    classes_.clear();
  }

  Contingency& table_;
  absl::btree_map<std::pair<uint32_t, uint32_t>, uint64_t> counts_;
  uint32_t vertex_ = 0;
  std::vector<uint32_t> clusters_;
  std::vector<uint32_t> classes_;
};

absl::StatusOr<std::optional<uint32_t>> FindNoCluster(
    const SortedLabels& rows) {
  WEFT_ASSIGN_OR_RETURN(RecordReader names, rows.Names(Side::kRight));
  std::string name;
  for (uint32_t i = 0; i < rows.count(Side::kRight); ++i) {
    WEFT_RETURN_IF_ERROR(names.ReadId(name));
    if (name == "-1") return i;
  }
  return std::nullopt;
}

}  // namespace

absl::StatusOr<Contingency> JoinLabelTables(Workspace& workspace,
                                            const std::string& labels,
                                            const std::string& truth) {
  WEFT_ASSIGN_OR_RETURN(SortedLabels rows,
                        SortedLabels::Read(workspace, {labels, truth}));
  const uint64_t names = rows.count(Side::kRight);
  WEFT_ASSIGN_OR_RETURN(const Reservation sizes,
                        workspace.ledger().Reserve(3 * names * sizeof(uint64_t),
                                                   "so many classes"));
  Contingency table = {.cluster_sizes = std::vector<uint64_t>(names),
                       .class_sizes = std::vector<uint64_t>(names)};
  WEFT_ASSIGN_OR_RETURN(table.no_cluster, FindNoCluster(rows));
  Tabulator tabulator(table);
  WEFT_RETURN_IF_ERROR(rows.ForEach([&](const Edge& edge) {
    tabulator.Add(edge);
    return workspace.ledger().Require(tabulator.cells() * kBytesPerCell,
                                      "so many classes");
  }));
  tabulator.Finish();
  if (table.vertices == 0)
    return InputError("%s and %s have no id in common", labels, truth);
  return table;
}

}  // namespace weft
