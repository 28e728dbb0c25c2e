#include "io/labels/store_labels.h"

#include "io/labels/sorted_labels.h"
#include "io/read/text.h"

namespace weft {
namespace {

constexpr uint64_t kBytesPerClusterName = 128;

absl::StatusOr<std::vector<int32_t>> NumberClusters(const SortedLabels& table,
                                                    ClusterNumbers& numbers) {
  WEFT_ASSIGN_OR_RETURN(RecordReader names, table.Names(Side::kRight));
  std::vector<int32_t> clusters;
  for (std::string name; clusters.size() < table.count(Side::kRight);) {
    WEFT_RETURN_IF_ERROR(names.ReadId(name));
    clusters.push_back(
        name == "-1" ? kNoCluster
                     : numbers.try_emplace(name, numbers.size()).first->second);
  }
  return clusters;
}

}  // namespace

absl::StatusOr<StoreLabels> ReadStoreLabels(Workspace& workspace,
                                            const Store& store, Side side,
                                            const std::string& path,
                                            ClusterNumbers& numbers) {
  MemoryLedger& ledger = workspace.ledger();
  WEFT_ASSIGN_OR_RETURN(SortedLabels table,
                        SortedLabels::Read(workspace, {path}));
  WEFT_RETURN_IF_ERROR(ledger.Require(
      table.count(Side::kRight) * kBytesPerClusterName, "so many clusters"));
  WEFT_ASSIGN_OR_RETURN(const std::vector<int32_t> clusters,
                        NumberClusters(table, numbers));
  WEFT_ASSIGN_OR_RETURN(auto by_rank, PagedArray<int32_t>::Create(
                                          workspace, table.count(Side::kLeft),
                                          ledger.available() / 8));
  std::optional<Edge> last;
  WEFT_RETURN_IF_ERROR(table.ForEach([&](const Edge& edge) {
    if (last && last->row == edge.row && last->column != edge.column)
      return InputError(
          "%s: a vertex is in several clusters, and this needs a partition",
          path);
    last = edge;
    by_rank.Mutable(edge.row) = clusters[edge.column];
    return absl::OkStatus();
  }));

  // Both lists of ids are sorted, so one walk joins them.
  WEFT_ASSIGN_OR_RETURN(
      auto labels, PagedArray<int32_t>::Create(workspace, store.vertices(side),
                                               ledger.available() / 8));
  WEFT_ASSIGN_OR_RETURN(RecordReader ids, table.Names(Side::kLeft));
  std::string id;
  size_t read = 0;
  uint64_t matched = 0;
  absl::Status status;
  WEFT_RETURN_IF_ERROR(store.ForEachId(side, [&](std::string_view wanted,
                                                 uint32_t vertex) {
    for (; read < by_rank.size() && IdLess(id, wanted) && status.ok(); ++read)
      status = ids.ReadId(id);
    labels.Mutable(vertex) = id == wanted ? by_rank.Get(read - 1) : kUnlisted;
    matched += id == wanted ? 1 : 0;
  }));
  for (const absl::Status& each : {status, by_rank.status(), labels.status()})
    WEFT_RETURN_IF_ERROR(each);
  return StoreLabels{std::move(labels), by_rank.size(), matched};
}

}  // namespace weft
