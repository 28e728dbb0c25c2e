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

}  // namespace

absl::Status AddLevels(Engine& engine, Multilevel& multilevel,
                       const Hierarchy& hierarchy, bool with_table,
                       Clustering& result) {
  std::vector<uint64_t> clusters;
  // Level 0 only has the leaves folded in, so it is left out.
  for (size_t level = 1; level < hierarchy.parents.size(); ++level) {
    clusters.push_back(hierarchy.levels[level].nodes + multilevel.pairs());
    if (!with_table) continue;
    WEFT_ASSIGN_OR_RETURN(const PerSide<Labels> labels,
                          multilevel.Unfold(hierarchy, level));
    WEFT_RETURN_IF_ERROR(
        AddColumn(engine, labels, /*is_last=*/false, result.findings));
  }
  clusters.push_back(result.k);
  result.findings.summarise = [clusters](const Numbering&,
                                         nlohmann::ordered_json& summary) {
    summary["levels"] = clusters;
  };
  return with_table ? AddColumn(engine, result.labels, /*is_last=*/true,
                                result.findings)
                    : absl::OkStatus();
}

}  // namespace weft
