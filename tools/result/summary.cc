#include "tools/result/summary.h"

#include "nlohmann/json.hpp"

#include "io/read/text.h"
#include "io/system/machine.h"

namespace weft {
namespace {

using Json = nlohmann::ordered_json;

Json Parameters(const Clustering& clustering) {
  Json json = Json::object();
  for (const Clustering::Parameter& parameter : clustering.parameters) {
    std::visit([&](const auto& value) { json[parameter.first] = value; },
               parameter.second);
  }
  return json;
}

Json Subtree(const std::vector<TreeNode>& tree, size_t index) {
  const TreeNode& node = tree[index];
  if (node.cluster != kNoCluster) return {{"cluster", node.cluster}};
  return {{"singular_value", node.singular_value},
          {"children", Json::array({Subtree(tree, node.first_child),
                                    Subtree(tree, node.first_child + 1)})}};
}

Json SecondsByPhase(Progress& progress) {
  Json json = Json::object();
  for (const Phase& phase : progress.Phases())
    json[phase.name] = json.value(phase.name, 0.0) + phase.seconds;
  return json;
}

}  // namespace

std::string SummaryJson(const Engine& engine, const ClusterOptions& options,
                        const Clustering& clustering,
                        const TypicalIds& typical) {
  const Manifest& graph = engine.store().manifest();
  Workspace& workspace = engine.workspace();
  Json json = {
      {"format", kResultFormatName},
      {"format_version", kResultFormatVersion},
      {"method", options.method},
      {"k", clustering.k},
      {"side", SideName(options.side)},
      {"seed", options.seed},
      {"parameters", Parameters(clustering)},
      {"graph",
       {{"left", graph.vertices.left},
        {"right", graph.vertices.right},
        {"edges", graph.edges},
        {"total_weight", graph.total_weight},
        {"components", graph.components}}},
      {"cluster_sizes",
       {{"left", clustering.sizes.left}, {"right", clustering.sizes.right}}},
      {"characteristic", typical},
  };
  if (clustering.modularity) json["modularity"] = *clustering.modularity;
  for (const auto& [k, modularity] : clustering.modularity_by_k)
    json["modularity_by_k"].push_back({{"k", k}, {"modularity", modularity}});
  if (!clustering.tree.empty()) json["tree"] = Subtree(clustering.tree, 0);
  json["notices"] = workspace.progress().Notices();
  json["passes"] = engine.passes();
  json["plan"] = engine.plan().Describe();
  json["threads"] = workspace.threads();
  json["seconds"] = SecondsByPhase(workspace.progress());
  json["memory_budget_bytes"] = workspace.ledger().budget();
  json["peak_memory_bytes"] = PeakResidentBytes();
  return json.dump(2, ' ', /*ensure_ascii=*/false,
                   Json::error_handler_t::replace) +
         "\n";
}

std::string ClusterTable(const Clustering& clustering, Side side,
                         const TypicalIds& typical) {
  constexpr size_t kMostClusters = 20;
  constexpr size_t kTextColumns = 52;
  std::string table =
      absl::StrFormat("%7s %9s %9s  characteristic %s vertices\n", "cluster",
                      "left", "right", SideName(Other(side)));
  for (size_t c = 0; c < std::min(clustering.k, kMostClusters); ++c) {
    std::string names;
    for (const std::string& id : typical[c]) {
      const std::string quoted = Quoted(id);
      if (!names.empty() && names.size() + quoted.size() > kTextColumns) break;
      names +=
          (names.empty() ? "" : ", ") + quoted.substr(1, quoted.size() - 2);
    }
    absl::StrAppendFormat(&table, "%7d %9d %9d  %s\n", c,
                          clustering.sizes.left[c], clustering.sizes.right[c],
                          names);
  }
  if (clustering.k > kMostClusters)
    absl::StrAppendFormat(&table, "and %d more\n",
                          clustering.k - kMostClusters);
  return table;
}

}  // namespace weft
