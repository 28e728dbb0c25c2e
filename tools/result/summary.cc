#include "tools/result/summary.h"

#include "io/read/text.h"
#include "io/system/machine.h"

namespace weft {
namespace {

Summary Subtree(const std::vector<TreeNode>& tree, size_t index) {
  const TreeNode& node = tree[index];
  if (node.cluster != kNoCluster) return {{"cluster", node.cluster}};
  return {{"singular_value", node.singular_value},
          {"children", Summary::array({Subtree(tree, node.first_child),
                                       Subtree(tree, node.first_child + 1)})}};
}

Summary ChangesJson(const Changes& changes, bool started_warm) {
  Summary moves = Summary::array();
  for (const auto& [from, to, vertices] : changes.largest_moves)
    moves.push_back({{"from", from}, {"to", to}, {"vertices", vertices}});
  return {{"warm_start", started_warm}, {"kept", changes.kept},
          {"moved", changes.moved},     {"came", changes.came},
          {"went", changes.went},       {"largest_moves", moves}};
}

void AddCosts(const Engine& engine, Summary& json) {
  Workspace& workspace = engine.workspace();
  json["passes"] = engine.passes();
  json["plan"] = engine.plan().Describe();
  json["threads"] = workspace.threads();
  Summary seconds = Summary::object();
  Summary peaks = Summary::object();
  for (const Phase& phase : workspace.progress().Phases()) {
    seconds[phase.name] = seconds.value(phase.name, 0.0) + phase.seconds;
    peaks[phase.name] = phase.peak_resident_bytes;
  }
  json["seconds"] = seconds;
  json["memory_budget_bytes"] = workspace.ledger().budget();
  json["peak_memory_bytes"] = PeakResidentBytes();
  json["peak_memory_bytes_after"] = peaks;
}

}  // namespace

Summary Summarise(const Engine& engine, const ClusterOptions& options,
                  const Clustering& clustering,
                  const PerSide<TypicalIds>& typical) {
  const Manifest& graph = engine.store().manifest();
  Summary json = {
      {"format", kResultFormatName},
      {"format_version", kResultFormatVersion},
      {"method", options.method},
      {"k", clustering.k - clustering.unused_numbers},
      {"side", SideName(options.side)},
      {"seed", options.seed},
      {"parameters", ToJson(clustering.parameters)},
      {"graph",
       {{"left", graph.vertices.left},
        {"right", graph.vertices.right},
        {"edges", graph.edges},
        {"total_weight", graph.total_weight},
        {"components", graph.components}}},
      {"cluster_sizes",
       {{"left", clustering.sizes.left}, {"right", clustering.sizes.right}}},
      {"characteristic", typical[Other(options.side)]},
      {"heaviest", typical[options.side]},
  };
  if (clustering.modularity) json["modularity"] = *clustering.modularity;
  if (clustering.ebmd) json["ebmd"] = *clustering.ebmd;
  for (const auto& [k, modularity] : clustering.modularity_by_k)
    json["modularity_by_k"].push_back({{"k", k}, {"modularity", modularity}});
  if (!clustering.tree.empty()) json["tree"] = Subtree(clustering.tree, 0);
  if (clustering.changes)
    json["previous"] =
        ChangesJson(*clustering.changes, clustering.started_warm);
  json["notices"] = engine.workspace().progress().Notices();
  AddCosts(engine, json);
  return json;
}

Summary ToJson(const std::vector<Clustering::Parameter>& parameters) {
  Summary json = Summary::object();
  for (const Clustering::Parameter& parameter : parameters)
    std::visit([&](const auto& value) { json[parameter.first] = value; },
               parameter.second);
  return json;
}

std::string ToText(const Summary& summary) {
  return summary.dump(2, ' ', /*ensure_ascii=*/false,
                      Summary::error_handler_t::replace) +
         "\n";
}

std::string ClusterTable(const Summary& summary) {
  constexpr size_t kMostClusters = 20;
  constexpr size_t kTextColumns = 52;
  const Summary& sizes = summary["cluster_sizes"];
  const Summary& typical = summary["characteristic"];
  std::string table = absl::StrFormat(
      "%7s %9s %9s  characteristic %s vertices\n", "cluster", "left", "right",
      summary["side"] == "left" ? "right" : "left");
  const size_t count = sizes["left"].size();
  for (size_t c = 0; c < std::min(count, kMostClusters); ++c) {
    std::string names;
    for (const Summary& id : typical[c]) {
      const std::string quoted = Quoted(id.get<std::string>());
      if (!names.empty() && names.size() + quoted.size() > kTextColumns) break;
      names +=
          (names.empty() ? "" : ", ") + quoted.substr(1, quoted.size() - 2);
    }
    absl::StrAppendFormat(&table, "%7d %9s %9s  %s\n", c,
                          sizes["left"][c].dump(), sizes["right"][c].dump(),
                          names);
  }
  if (count > kMostClusters)
    absl::StrAppendFormat(&table, "and %d more\n", count - kMostClusters);
  if (const auto changes = summary.find("previous"); changes != summary.end()) {
    const auto count_of = [&](const char* key) {
      return changes->at(key).dump();
    };
    absl::StrAppendFormat(
        &table,
        "since the previous result: %s kept, %s moved, %s came, %s went\n",
        count_of("kept"), count_of("moved"), count_of("came"),
        count_of("went"));
  }
  return table;
}

absl::Status CheckFormatVersion(const std::string& path, uint64_t version,
                                uint64_t known) {
  if (version >= 1 && version <= known) return absl::OkStatus();
  return InputError(
      "%s: the format version is %d, and this weft reads up to %d; use a later "
      "weft",
      path, version, known);
}

}  // namespace weft
