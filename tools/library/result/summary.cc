#include "tools/library/result/summary.h"

#include <cmath>
#include <random>

#include "absl/container/flat_hash_map.h"
#include "absl/container/inlined_vector.h"

#include "algorithms/run/methods.h"
#include "engine/kernels/dense.h"
#include "io/process/machine.h"
#include "io/store/checksum.h"
#include "io/store/id_runs.h"
#include "tools/library/result/names.h"

namespace weft {
namespace {

// The ids of each cluster's vertices. If they are too long for `most_bytes`,
// the last clusters get none.
class NamedLists {
 public:
  NamedLists(const VertexLists& clusters, uint64_t most_bytes)
      : bytes_(clusters.size()), most_bytes_(most_bytes) {
    for (uint32_t c = 0; c < clusters.size(); ++c) {
      named_.push_back(Summary::array());
      for (uint32_t rank = 0; rank < clusters[c].size(); ++rank)
        places_[clusters[c][rank]].push_back({c, rank});
    }
  }

  bool Has(uint32_t vertex) const { return places_.contains(vertex); }

  void Name(uint32_t vertex, std::string_view id) {
    if (!Has(vertex)) return;
    for (const auto [cluster, rank] : places_.at(vertex)) {
      if (cluster >= bytes_.size()) continue;
      named_[cluster][rank] = id;
      bytes_[cluster] += id.size();
      for (total_ += id.size(); total_ > most_bytes_; bytes_.pop_back()) {
        total_ -= bytes_.back();
        named_[bytes_.size() - 1].clear();
      }
    }
  }

  Summary Take() { return std::move(named_); }

 private:
  struct Place {
    uint32_t cluster;
    uint32_t rank;
  };

  absl::flat_hash_map<uint32_t, absl::InlinedVector<Place, 1>>
      places_;  // By vertex.
  Summary named_ = Summary::array();
  std::vector<uint64_t> bytes_;  // Of the clusters that still fit.
  uint64_t total_ = 0;
  uint64_t most_bytes_;
};

// One walk over the ids of `side` serves all the `lists`.
template <typename... Lists>
absl::Status NameVertices(const Store& store, Side side, Lists&... lists) {
  const auto pick = [&](IdRun& run) {
    run.ForEach([&](size_t i, std::string_view id) {
      if ((lists.Has(run.numbers[i]) || ...)) run.Keep(i, id);
    });
    return absl::OkStatus();
  };
  const auto name = [&](std::string_view id, uint32_t vertex) {
    (lists.Name(vertex, id), ...);
  };
  return WalkIds(
      store,
      {.side = side, .work = pick, .finish = [&](std::string_view picked) {
         IdRun::ForEachKept(picked, name);
         return absl::OkStatus();
       }});
}

Summary ChangesJson(const Changes& changes, const Lineage& lineage) {
  Summary moves = Summary::array();
  for (const auto& [from, to, vertices] : changes.largest_moves)
    moves.push_back({{"from", from}, {"to", to}, {"vertices", vertices}});
  Summary json = {{"warm_start", lineage.is_warm()},
                  {"kept", changes.kept},
                  {"moved", changes.moved},
                  {"came", changes.came},
                  {"went", changes.went},
                  {"largest_moves", moves},
                  {"drift", lineage.totals.drift},
                  {"turnover", lineage.totals.turnover}};
  if (!lineage.is_warm()) json["why_afresh"] = lineage.why_afresh;
  if (lineage.trial)
    json["fit"] = {{"warm", lineage.trial->warm_fit},
                   {"fresh", lineage.trial->fresh_fit}};
  return json;
}

// To so many decimals. NaN is written as null.
template <typename T>
Summary RoundedList(const std::vector<T>& values, int decimals) {
  const double scale = std::pow(10, decimals);
  Summary list = Summary::array();
  for (const double value : values)
    list.push_back(std::round(value * scale) / scale);
  return list;
}

// The `reach` and the `lift` of the traits of a cluster of `size` vertices, in
// a side of `all`.
std::pair<Summary, Summary> TraitsJson(const std::vector<Trait>& traits,
                                       uint64_t size, uint64_t all) {
  std::vector<double> reach;
  std::vector<double> lift;
  for (const auto [vertex, members, neighbours] : traits) {
    reach.push_back(members / static_cast<double>(size));
    lift.push_back(neighbours > members
                       ? reach.back() * static_cast<double>(all - size) /
                             (neighbours - members)
                       : NAN);
  }
  return {RoundedList(reach, 5), RoundedList(lift, 2)};
}

absl::Status AddClusters(const Store& store, Side side,
                         const Description& description, Summary& json) {
  VertexLists traits;
  for (const std::vector<Trait>& list : description.traits) {
    traits.emplace_back();
    for (const Trait& trait : list) traits.back().push_back(trait.vertex);
  }
  const uint64_t most_bytes = ListedIdBytes(description.heaviest.size());
  {
    NamedLists characteristic(traits, ListedIdBytes(traits.size()));
    WEFT_RETURN_IF_ERROR(NameVertices(store, Other(side), characteristic));
    json["characteristic"] = characteristic.Take();
  }
  NamedLists heaviest(description.heaviest, most_bytes);
  NamedLists typical(description.company.typical, most_bytes / 2);
  WEFT_RETURN_IF_ERROR(NameVertices(store, side, heaviest, typical));
  json["heaviest"] = heaviest.Take();
  json["typical"] = typical.Take();
  for (const char* key : {"reach", "lift", "nearest"})
    json[key] = Summary::array();
  for (size_t c = 0; c < description.heaviest.size(); ++c) {
    auto [reach, lift] =
        TraitsJson(description.traits[c], description.sizes[side][c],
                   store.vertices(side));
    json["reach"].push_back(std::move(reach));
    json["lift"].push_back(std::move(lift));
  }
  for (const std::vector<Tie>& ties : description.company.nearest) {
    Summary& list = json["nearest"].emplace_back(Summary::array());
    for (const auto [cluster, share] : ties)
      list.push_back(
          {{"cluster", cluster}, {"share", std::round(share * 1e4) / 1e4}});
  }
  json["background"] = RoundedList(description.background[side].shares, 9);
  return absl::OkStatus();
}

Summary CheckJson(const Check& check) {
  const HeldOutScore& held_out = check.held_out;
  return {{"verdict", VerdictName(held_out.verdict)},
          {"score", held_out.score},
          {"error", held_out.error},
          {"edges", held_out.edges},
          {"stability", RoundedList(check.stability, 3)},
          {"lift", RoundedList(check.lifts, 2)}};
}

Summary ChoiceJson(const KChoice& choice) {
  Summary curve = Summary::array();
  for (const Summary& gain : RoundedList(choice.gains, 5))
    curve.push_back({{"k", curve.size() + 1}, {"gain", gain}});
  return {{"knee", choice.knee > 0 ? Summary(choice.knee) : Summary()},
          {"curve", curve}};
}

// What was asked for, as opposed to what the method worked out.
Summary OptionsJson(const Method& method, const ClusterOptions& options) {
  Summary json = ToJson(ParametersOf(OptionsOf(method), options.settings, {}));
  if (options.k > 0) json["k"] = options.k;
  return json;
}

}  // namespace

void AddColumns(const FoundColumns& columns, Summary& summary) {
  for (const auto& [key, name] : {std::pair("left", columns.ids.left),
                                  {"right", columns.ids.right},
                                  {"weight", columns.weight}}) {
    if (!name.empty()) summary["reading"][key] = name;
  }
  if (columns.unweighted) summary["reading"]["unweighted"] = true;
  if (columns.duplicates != Duplicates::kSum)
    summary["reading"]["duplicates"] =
        columns.duplicates == Duplicates::kMax ? "max" : "once";
  const IdTypes types = columns.types();
  if (types.left != "text" || types.right != "text")
    summary["id_types"] = {{"left", types.left}, {"right", types.right}};
}

Provenance Provenance::Of(std::vector<std::string> inputs) {
  std::random_device entropy;
  return {std::move(inputs), absl::StrFormat("%08x%08x", entropy(), entropy()),
          UtcTimeNow()};
}

absl::StatusOr<Summary> Summarise(Engine& engine, const Method& method,
                                  const ClusterOptions& options,
                                  const Provenance& provenance,
                                  const ClusterRun& run) {
  const Description& description = run.description.value();
  const Findings& findings = run.clustering.findings;
  WEFT_ASSIGN_OR_RETURN(
      const uint64_t labels,
      FingerprintOf(engine, run.clustering.labels[options.side]));
  const Manifest& graph = engine.store().on_disk();
  Summary json = {
      {"format", kResultFormatName},
      {"format_version", kResultFormatVersion},
      {"weft_version", WEFT_VERSION},
      {"simd", SimdTargetName()},
      {"run_id", provenance.run_id},
      {"time", provenance.time},
      {"inputs", provenance.inputs},
      {"method", options.method},
      {"k", run.numbering.clusters()},
      {"side", SideName(options.side)},
      {"seed", options.seed},
      {"options", OptionsJson(method, options)},
      {"parameters", ToJson(ParametersOf(OptionsOf(method), options.settings,
                                         findings.parameters))},
      {"graph",
       {{"left", graph.vertices.left},
        {"right", graph.vertices.right},
        {"edges", graph.edges},
        {"total_weight", graph.total_weight},
        {"components", graph.components},
        {"fingerprint", FingerprintText(engine.store().fingerprint())}}},
      {"regime",
       {{"size", engine.regime().SizeName()},
        {"density", engine.regime().DensityName()}}},
      {"labels_fingerprint", FingerprintText(labels)},
  };
  // An object that grows copies its values, and these can be long.
  constexpr size_t kMostSummaryKeys = 64;
  json.get_ref<Summary::object_t&>().reserve(kMostSummaryKeys);
  json["cluster_sizes"] = {{"left", nullptr}, {"right", nullptr}};
  for (const Side side : kSides)
    json["cluster_sizes"][SideName(side)] = description.sizes[side];
  WEFT_RETURN_IF_ERROR(
      AddClusters(engine.store(), options.side, description, json));

  WEFT_RETURN_IF_ERROR(
      AddNames(engine.workspace(), provenance.names, options.side, json));
  if (!provenance.within.empty()) json["within"] = provenance.within;
  if (provenance.earlier_inputs > 0)
    json["earlier_inputs"] = provenance.earlier_inputs;

  if (description.modularity) json["modularity"] = *description.modularity;
  if (description.ebmd) json["ebmd"] = *description.ebmd;
  if (run.check) json["check"] = CheckJson(*run.check);
  if (provenance.choice) json["k_auto"] = ChoiceJson(*provenance.choice);
  if (findings.summarise) findings.summarise(run.numbering, json);
  if (run.changes) json["previous"] = ChangesJson(*run.changes, run.lineage);
  AddColumns(provenance.columns, json);
  AddConvergence(engine, json);
  return json;
}

void AddMessagesAndCosts(const Engine& engine, Summary& summary) {
  Workspace& workspace = engine.workspace();
  summary["notices"] = workspace.progress().Notices();
  summary["warnings"] = workspace.progress().Warnings();
  summary["passes"] = engine.passes();
  summary["plan"] = engine.plan().Describe();
  summary["threads"] = workspace.threads();
  Summary seconds = Summary::object();
  Summary peaks = Summary::object();
  Summary moved = Summary::object();
  for (const Phase& phase : workspace.progress().Phases()) {
    moved[phase.name] = phase.moved_bytes;
    seconds[phase.name] = phase.seconds;

    peaks[phase.name] = phase.peak_resident_bytes;
  }
  summary["seconds"] = seconds;
  const IoMeter& meter = workspace.meter();
  summary["io"] = {{"read_bytes", meter.read_bytes.load()},
                   {"written_bytes", meter.written_bytes.load()},
                   {"calls", meter.calls.load()},
                   {"bytes_by_phase", moved}};
  summary["memory_budget_bytes"] = workspace.ledger().budget();
  summary["peak_memory_bytes"] = PeakResidentBytes();
  summary["peak_memory_bytes_after"] = peaks;
}

void AddConvergence(const Engine& engine, Summary& summary) {
  if (engine.effort().svds == 0) return;
  const Convergence& worst = engine.effort().worst_svd;
  summary["svd"] = {{"iterations", worst.iterations},
                    {"residual", worst.residual},
                    {"tolerance", kResidualTolerance},
                    {"converged", worst.reached()}};
}

Summary ToJson(const Setting& setting) {
  return std::visit([](const auto& value) { return Summary(value); }, setting);
}

Summary ToJson(const Parameters& parameters) {
  Summary json = Summary::object();
  for (const auto& [name, value] : parameters) json[name] = ToJson(value);
  return json;
}

std::string ToText(const Summary& summary) {
  return summary.dump(2, ' ', /*ensure_ascii=*/false,
                      Summary::error_handler_t::replace) +
         "\n";
}

}  // namespace weft
