#include "algorithms/leiden/levels.h"

#include <string>
#include <vector>

#include "nlohmann/json.hpp"

#include "engine/tall/rows.h"

namespace weft {
namespace {

absl::Status AddColumn(Engine& engine, const PerSide<Labels>& labels,
                       bool is_last, Findings& findings) {
  for (const Side side : kSides) {
    std::vector<VertexColumn>& columns = findings.table[side];
    WEFT_ASSIGN_OR_RETURN(
        auto values,
        MapToVector(
            engine, [](double label) { return label; }, labels[side]));
    columns.push_back({.name = absl::StrFormat("level_%d", columns.size() + 1),
                       .values = std::move(values),
                       .holds_clusters = is_last});
  }
  return absl::OkStatus();
}

void ListInSummary(std::vector<uint64_t> clusters, Findings& findings) {
  findings.summarise = [clusters = std::move(clusters)](
                           const Numbering&, nlohmann::ordered_json& summary) {
    summary["levels"] = clusters;
  };
}

}  // namespace

absl::Status AddLevels(Engine& engine, Multilevel& multilevel,
                       const Hierarchy& hierarchy, bool with_table,
                       Findings& findings) {
  std::vector<uint64_t> clusters;
  // Level 0 only has the leaves folded in, so it is left out unless it is the
  // last.
  const size_t last = hierarchy.parents.size();
  for (size_t level = std::min<size_t>(1, last); level <= last; ++level) {
    clusters.push_back(hierarchy.levels[level].nodes + multilevel.pairs());
    if (!with_table) continue;
    WEFT_ASSIGN_OR_RETURN(const PerSide<Labels> labels,
                          multilevel.Unfold(hierarchy, level));
    WEFT_RETURN_IF_ERROR(AddColumn(engine, labels, level == last, findings));
  }
  ListInSummary(std::move(clusters), findings);
  return absl::OkStatus();
}

absl::Status AddOnlyLevel(Engine& engine, bool with_table,
                          Clustering& clustering) {
  ListInSummary({clustering.k}, clustering.findings);
  if (!with_table) return absl::OkStatus();
  return AddColumn(engine, clustering.labels, /*is_last=*/true,
                   clustering.findings);
}

}  // namespace weft
