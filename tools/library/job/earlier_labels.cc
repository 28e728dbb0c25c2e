#include "tools/library/job/earlier_labels.h"

#include <cmath>

#include "algorithms/quality/structure.h"
#include "algorithms/run/methods.h"
#include "engine/tall/rows.h"
#include "io/file/tree.h"
#include "io/labels/store_labels.h"
#include "io/process/machine.h"
#include "io/read/text.h"
#include "io/store/checksum.h"

namespace weft {
namespace {

struct MatchedLabels {
  Labels labels;
  uint64_t matched = 0;
};

absl::StatusOr<MatchedLabels> ReadSide(Engine& engine, const SavedResult& saved,
                                       Side side) {
  const std::string path = saved.PathOf(LabelsFile(side));
  ClusterNumbers names;
  WEFT_ASSIGN_OR_RETURN(
      StoreLabels read,
      ReadStoreLabels(engine.workspace(), engine.store(), side, path, names));
  std::vector<int32_t> numbers(names.size());
  for (const auto& [name, index] : names) {
    const std::optional<uint64_t> number = ParseCount(name);
    if (!number || *number >= saved.numbers())
      return InputError("%s: %s is not one of the result's clusters", path,
                        Quoted(name));
    numbers[index] = static_cast<int32_t>(*number);
  }
  if (read.listed != saved.vertices(side))
    return InputError("%s: the table has %s, and the result had %d", path,
                      Counted(read.listed, "id"), saved.vertices(side));
  WEFT_ASSIGN_OR_RETURN(Labels labels,
                        FromPaged(engine, read.labels, [&](int32_t index) {
                          return index >= 0 ? numbers[index] : index;
                        }));
  return MatchedLabels{std::move(labels), read.matched};
}

Summary JsonOf(const std::optional<Setting>& value) {
  return value ? ToJson(*value) : Summary();
}

// What an earlier run asked for, or null if it left the option unset. Summaries
// without "options" list only the values that were used, so what is unset `now`
// counts as unset then.
Summary AskedBefore(const Summary& summary, const OptionSpec& option,
                    const Summary& now) {
  if (summary.contains("options"))
    return summary["options"].value(option.name, JsonOf(option.Default()));
  // These two hold what the method chose.
  const bool is_worked_out =
      now == "auto" || std::string_view(option.name) == "max_k";
  return now.is_null() || is_worked_out
             ? now
             : summary.at("parameters").value(option.name, now);
}

// Empty if nothing that decides the labels has changed. The seed only chooses
// among answers that are as good.
std::string WhyUnlike(const SavedResult& saved, const Method& method,
                      const ClusterOptions& options) {
  if (saved.method() != options.method)
    return "the earlier method was " + saved.method();
  if (saved.side() != options.side)
    return absl::StrFormat("the earlier result is of the %s side",
                           SideName(saved.side()));
  const auto changed = [](const std::string& flag, const Summary& before,
                          const Summary& now) {
    const auto shown = [](const Summary& value) {
      return value.is_null() ? "unset" : value.dump();
    };
    return absl::StrFormat("%s was %s, and is now %s", flag, shown(before),
                           shown(now));
  };
  const Summary& summary = saved.summary();
  if (summary.contains("options")) {
    const Summary before = summary["options"].value("k", Summary());
    const Summary now = options.k > 0 ? Summary(options.k) : Summary();
    if (before != now) return changed("-k", before, now);
  } else if (const size_t most = MostClusters(method, options); most > 0) {
    const Summary before =
        summary.at("parameters").value("max_k", summary.at("k"));
    if (before != most) return changed("the limit on k", before, most);
  }
  for (const OptionSpec* option : OptionsOf(method)) {
    const Summary now = JsonOf(options.settings.Find(*option));
    const Summary before = AskedBefore(summary, *option, now);
    if (before != now && !option->only_adds_output)
      return changed(option->Flag(), before, now);
  }
  return "";
}

// The largest of the shares by which the graph's counts have changed.
double ChangeSince(const SavedResult& saved, const Manifest& graph, Side side,
                   uint64_t matched) {
  const auto between = [](double a, double b) {
    return std::abs(a - b) / std::max(a, b);
  };
  const Summary& earlier = saved.summary().at("graph");
  return std::max(
      {1 - Changes::Share(matched,
                          std::max(saved.vertices(side), graph.vertices[side])),
       between(earlier.at("edges"), static_cast<double>(graph.edges)),
       between(earlier.at("total_weight"), graph.total_weight)});
}

// See Previous::is_current. A summary of weft 0.1 has no fingerprints, so the
// graph must have its counts, and give its labels the same modularity.
absl::StatusOr<bool> IsCurrent(Engine& engine, const SavedResult& saved,
                               const Previous& previous, uint64_t fingerprint) {
  const Summary& summary = saved.summary();
  if (const Summary& graph = summary.at("graph"); graph.contains("fingerprint"))
    return graph["fingerprint"] ==
               FingerprintText(engine.store().fingerprint()) &&
           summary.at("labels_fingerprint") == FingerprintText(fingerprint);
  if (previous.change > 0 || !previous.why_unlike.empty() ||
      !summary.contains("modularity"))
    return false;
  PerSide<Labels> labels;
  for (const Side side : kSides) {
    if (!Exists(saved.PathOf(LabelsFile(side)))) return false;
    WEFT_ASSIGN_OR_RETURN(MatchedLabels read, ReadSide(engine, saved, side));
    if (read.matched < engine.vertices(side)) return false;
    labels[side] = std::move(read.labels);
  }

  WEFT_ASSIGN_OR_RETURN(const Structure structure,
                        MeasureStructure(engine, labels, previous.k));

  return std::abs(structure.modularity - summary["modularity"].get<double>()) <
         1e-6;
}

}  // namespace

absl::StatusOr<EarlierLabels> ReadEarlierLabels(Engine& engine,
                                                const SavedResult& saved,
                                                const Method& method,
                                                const ClusterOptions& options) {
  engine.BeginPhase("read previous");
  WEFT_ASSIGN_OR_RETURN(MatchedLabels own,
                        ReadSide(engine, saved, options.side));
  if (own.matched == 0)
    engine.Warn(saved.PathOf(LabelsFile(options.side)) +
                " shares no id with this graph");
  WEFT_ASSIGN_OR_RETURN(const uint64_t labels,
                        FingerprintOf(engine, own.labels));
  Previous previous = {.labels = std::move(own.labels),
                       .k = saved.numbers(),
                       .vertices = saved.vertices(options.side)};
  WEFT_RETURN_IF_ERROR(saved.Interpret(kSummaryFile, [&]() -> absl::Status {
    const Summary& summary = saved.summary();
    previous.why_unlike = WhyUnlike(saved, method, options);
    previous.change =
        ChangeSince(saved, engine.store().on_disk(), options.side, own.matched);
    WEFT_ASSIGN_OR_RETURN(previous.is_current,
                          IsCurrent(engine, saved, previous, labels));
    const Summary changes = summary.value("previous", Summary::object());
    previous.totals = {changes.value("drift", 0.0),
                       changes.value("turnover", 0.0)};
    return absl::OkStatus();
  }));
  // A program may keep only the table that it needs.
  const Side other = Other(options.side);
  if (previous.why_unlike.empty() && method.continuation != nullptr &&
      method.continuation->both_sides) {
    if (Exists(saved.PathOf(LabelsFile(other)))) {
      WEFT_ASSIGN_OR_RETURN(MatchedLabels opposite,
                            ReadSide(engine, saved, other));
      previous.opposite = std::move(opposite.labels);
    } else {
      previous.is_current = false;
    }
  }
  WEFT_ASSIGN_OR_RETURN(const uint64_t opposite,
                        FingerprintOf(engine, previous.opposite));
  ReturnFreedMemory();
  const uint64_t content[] = {labels,
                              opposite,
                              previous.why_unlike.empty(),
                              previous.is_current,
                              Checksum(ObjectBytes(previous.change)),
                              Checksum(ObjectBytes(previous.totals))};
  return EarlierLabels{std::move(previous), Checksum(ObjectBytes(content))};
}

absl::StatusOr<Labels> ReadKnownLabels(Engine& engine, const SavedResult& saved,
                                       Side side) {
  WEFT_ASSIGN_OR_RETURN(const MatchedLabels read,
                        ReadSide(engine, saved, side));
  return MapToVector(
      engine, [](int32_t label) { return std::max(label, kNoCluster); },
      read.labels);
}

}  // namespace weft
