#include "io/convert/convert.h"

#include <algorithm>
#include <filesystem>
#include <optional>

#include "absl/strings/cord.h"
#include "absl/strings/str_join.h"

#include "io/convert/base_store.h"
#include "io/convert/removals.h"
#include "io/file/output_directory.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/read/read_edges.h"
#include "io/store/store_edges.h"

namespace weft {
namespace {

constexpr const char* kNoEdgeMark = "weft/no-edge";

absl::Status NoEdgeError(const std::string& message) {
  absl::Status status = InputError("%s", message);
  status.SetPayload(kNoEdgeMark, {});
  return status;
}

// Whether a store among the inputs is changed by others.
bool IsUpdate(const ConvertOptions& options) {
  return std::ranges::any_of(options.inputs, Store::IsAt) &&
         (options.inputs.size() > 1 || options.from_memory ||
          !options.removals.empty());
}

void NoteIdTypes(const ConvertOptions& options, const IdTypes& types) {
  if (options.found_columns != nullptr) options.found_columns->AddTypes(types);
}

absl::StatusOr<uint64_t> ReadFiles(Workspace& workspace,
                                   const std::vector<std::string>& files,
                                   const ConvertOptions& options,
                                   const EdgeSink& sink) {
  uint64_t bytes = 0;
  for (const std::string& path : files) bytes += InputBytes(path);
  if (!files.empty()) workspace.progress().Begin("read", bytes);
  ReadOptions reading = options.read;
  IdTypes types;
  const auto take = [&](EdgeBatch& batch) {
    if (batch.size() > 0) NoteIdTypes(options, types);
    return sink(batch);
  };
  uint64_t edges = 0;
  for (const std::string& path : files) {
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t count,
        ReadEdges(workspace, path, reading, take,
                  [&](const OpenFile& file) { types = file.id_types; }));
    if (count == 0 && files.size() > 1 &&
        workspace.tables().named.contains(path))
      workspace.progress().Warn(
          path +
          " has no edges; a stream that was read before, or whose connection "
          "has run another query since, is empty");
    edges += count;
  }
  if (options.found_columns != nullptr) {
    options.found_columns->ids = reading.earlier.ids;
    options.found_columns->weight = reading.earlier.weight;
    options.found_columns->unweighted = reading.unweighted;
    options.found_columns->duplicates = options.duplicates;
  }
  return edges;
}

// The first store among the inputs, if the others can be merged into it.
absl::StatusOr<std::optional<Store>> OpenBase(Workspace& workspace,
                                              const ConvertOptions& options) {
  const auto path = std::ranges::find_if(options.inputs, Store::IsAt);
  if (path == options.inputs.end() || options.read.unweighted ||
      !options.removals.empty())
    return std::nullopt;
  WEFT_ASSIGN_OR_RETURN(Store store, Store::Open(*path, workspace));
  if (!BaseStore::Fits(store, workspace.ledger())) return std::nullopt;
  return store;
}

// Stores are read first. Reading one takes memory, which is not free later,
// once the dictionaries of ids have grown. It passes over `base`, which is null
// or from OpenBase().
absl::Status ReadInputs(Workspace& workspace, const ConvertOptions& options,
                        const Store* base, const EdgeSink& sink) {
  uint64_t edges = 0;
  std::vector<std::string> files;
  for (const std::string& path : options.inputs) {
    if (!Store::IsAt(path)) {
      files.push_back(path);
    } else if (base != nullptr) {
      edges += std::exchange(base, nullptr)->manifest().edges;
    } else {
      WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, workspace));
      if (options.read.unweighted && IsUpdate(options) &&
          options.duplicates == Duplicates::kSum &&
          store.manifest().total_weight !=
              static_cast<double>(store.manifest().edges))
        workspace.progress().Warn(
            "--unweighted gives each edge of " + path +
            " a weight of 1, so its counts are lost; to keep them, convert the "
            "new files with --unweighted first, and then join the two stores "
            "without it");
      WEFT_ASSIGN_OR_RETURN(const uint64_t count,
                            ReadStore(workspace, store, options.read.unweighted,
                                      /*screen=*/{}, sink));
      edges += count;
    }
  }
  if (edges > 0 || options.from_memory)
    NoteIdTypes(options, options.stored_id_types);
  WEFT_ASSIGN_OR_RETURN(const uint64_t in_files,
                        ReadFiles(workspace, files, options, sink));
  edges += in_files;
  std::vector<std::string> names(options.inputs.size());
  std::ranges::transform(options.inputs, names.begin(), InputName);
  if (options.from_memory) {
    names.emplace_back("the edges from memory");
    workspace.progress().Begin("read");
    ReadTally tally;
    WEFT_RETURN_IF_ERROR(options.from_memory([&](EdgeBatch& batch) {
      tally.Add(batch.tally());
      WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
      edges += batch.size();
      workspace.progress().Advance(batch.size());
      return sink(batch);
    }));
    WarnOfNegativeWeights(workspace.progress(), names.back(), tally);
  }
  if (edges > 0) return absl::OkStatus();
  return NoEdgeError(absl::StrJoin(names, ", ") +
                     ": there is no edge of positive weight");
}

// The reading of the removals, which finds the columns of the first file by
// name. A pipe cannot be looked at twice.
ReadOptions ReadingOfRemovals(Workspace& workspace,
                              const ConvertOptions& options) {
  ReadOptions removals = options.read;
  const auto first = std::ranges::find_if_not(options.inputs, Store::IsAt);
  if (std::error_code ignored; first == options.inputs.end() || *first == "-" ||
                               std::filesystem::is_other(*first, ignored))
    return removals;
  const auto& tables = workspace.tables().named;
  const auto takes_turns = [&](const std::string& name) {
    return tables.contains(name) && tables.at(name)->takes_turns();
  };
  if (takes_turns(*first) && std::ranges::any_of(options.removals, takes_turns))
    return removals;
  ReadOptions input = options.read;
  // Opening a caller's table only peeks at it, which even a stream allows.

  const bool is_known =
      tables.contains(*first)
          ? ForEachReader(workspace, *first, input,
                          [](const OpenFile&) { return false; })
                .ok()
          : GlanceAt(workspace, *first, input).ok();

  if (is_known) removals.earlier.ids = input.earlier.ids;
  return removals;
}

absl::Status ReadRemaining(Workspace& workspace, const ConvertOptions& options,
                           const EdgeSink& sink) {
  WEFT_ASSIGN_OR_RETURN(Removals removals,
                        Removals::Read(workspace, options.removals,
                                       ReadingOfRemovals(workspace, options)));
  uint64_t edges = 0;
  WEFT_RETURN_IF_ERROR(ReadInputs(
      workspace, options, /*base=*/nullptr, [&](const EdgeBatch& batch) {
        return removals.Filter(batch, [&](EdgeBatch& kept) {
          edges += kept.size();
          return sink(kept);
        });
      }));
  if (removals.missed_all()) {
    workspace.progress().Warn(removals.Describe());
  } else {
    workspace.progress().Notice(removals.Describe());
  }
  return edges > 0 ? absl::OkStatus() : NoEdgeError("--remove leaves no edge");
}

// Stars, and graphs made of stars, mostly come from the wrong columns.
void WarnIfAbsurd(Workspace& workspace, const Manifest& graph) {
  constexpr uint64_t kFewestTellingEdges = 4;
  std::string fault;
  for (const Side side : kSides) {
    if (graph.vertices[side] == graph.edges &&
        graph.edges >= kFewestTellingEdges)
      fault =
          absl::StrFormat("every %s vertex has only one edge", SideName(side));
  }
  for (const Side side : kSides) {
    if (graph.vertices[side] == 1)
      fault =
          absl::StrFormat("the %s side has only one vertex", SideName(side));
  }
  if (!fault.empty())
    workspace.progress().Warn(
        fault +
        ", so the input may have been misread (weft convert --preview shows "
        "the reading; --left, --right and --format change it)");
}

absl::StatusOr<Manifest> BuildWhole(Workspace& workspace,
                                    const ConvertOptions& options,
                                    Directory& directory) {
  WEFT_ASSIGN_OR_RETURN(const std::optional<Store> opened,
                        OpenBase(workspace, options));
  const Store* const base = opened ? &*opened : nullptr;
  const auto inputs = [&](const EdgeSink& sink) {
    return options.removals.empty() ? ReadInputs(workspace, options, base, sink)
                                    : ReadRemaining(workspace, options, sink);
  };
  WEFT_ASSIGN_OR_RETURN(
      Manifest graph,
      BuildStore(workspace, inputs, options.duplicates, directory, base));
  if (options.checks_shape) WarnIfAbsurd(workspace, graph);
  return graph;
}

// Whether the graph is that of one store, before any pruning.
bool IsOneStore(const ConvertOptions& options) {
  return options.inputs.size() == 1 && Store::IsAt(options.inputs.front()) &&
         !options.read.unweighted && options.duplicates != Duplicates::kOnce &&
         options.removals.empty() && !options.from_memory;
}

absl::StatusOr<Manifest> Convert(Workspace& workspace,
                                 const ConvertOptions& options,
                                 Directory& directory) {
  if (options.pruning.is_empty())
    return BuildWhole(workspace, options, directory);

  // Degrees are known only once the repeats are merged, so this takes two
  // rounds.
  ConvertOptions unpruned = options;
  unpruned.pruning = {};
  WEFT_ASSIGN_OR_RETURN(const Store whole, OpenOrConvert(workspace, unpruned));
  const std::string flags = options.pruning.Flags();
  const auto survivors = [&](const EdgeSink& sink) {
    WEFT_ASSIGN_OR_RETURN(const uint64_t edges,
                          ReadPruned(workspace, whole, options.pruning, sink));
    return edges > 0 ? absl::OkStatus()
                     : NoEdgeError("no edge is left after " + flags);
  };
  WEFT_ASSIGN_OR_RETURN(
      Manifest after,
      BuildStore(workspace, survivors, options.duplicates, directory));
  const Manifest& before = whole.manifest();
  workspace.progress().Notice(
      absl::StrFormat("%s dropped %d left and %d right vertices, and %s", flags,
                      before.vertices.left - after.vertices.left,
                      before.vertices.right - after.vertices.right,
                      Counted(before.edges - after.edges, "edge")));
  return after;
}

}  // namespace

bool IsNoEdgeError(const absl::Status& status) {
  return status.GetPayload(kNoEdgeMark).has_value();
}

absl::StatusOr<Manifest> ConvertToStore(Workspace& workspace,
                                        const ConvertOptions& options,
                                        const std::string& path, bool force) {
  WEFT_ASSIGN_OR_RETURN(const auto output,
                        OutputDirectory::Begin(path, force, Store::IsAllOf));
  if (!options.pruning.is_empty() && IsUpdate(options))
    workspace.progress().Warn(absl::StrFormat(
        "%1$s drops vertices from a store for good, so updates differ "
        "from a fresh conversion; keep the store whole, and give %1$s "
        "to weft cluster",
        options.pruning.Flags()));
  WEFT_ASSIGN_OR_RETURN(Manifest manifest,
                        Convert(workspace, options, *output));
  WEFT_RETURN_IF_ERROR(output->Publish());
  return manifest;
}

absl::StatusOr<Store> OpenOrConvert(Workspace& workspace,
                                    const ConvertOptions& options) {
  if (IsOneStore(options) && options.pruning.is_empty()) {
    NoteIdTypes(options, options.stored_id_types);
    return Store::Open(options.inputs.front(), workspace);
  }
  Directory scratch(workspace.scratch());
  WEFT_RETURN_IF_ERROR(Convert(workspace, options, scratch).status());
  return Store::Open(scratch, workspace);
}

}  // namespace weft
