#include "io/convert/pruning.h"

#include "absl/strings/str_join.h"

#include "io/file/buffered_file.h"
#include "io/file/tree.h"
#include "io/labels/label_table.h"
#include "io/memory/fingerprint_map.h"
#include "io/read/table/field_splitter.h"
#include "io/read/table/rows.h"
#include "io/read/text_reader.h"
#include "io/store/checksum.h"
#include "io/store/store_edges.h"

namespace weft {
namespace {

std::string ListFlag(Side side) {
  return absl::StrFormat("--drop-%s", SideName(side));
}

// A line names the vertex that has all of it for an id, or else its first
// field. A comma before a space, as in "Smith, Jo", ends no field.
struct ListedId {
  Fingerprint line;
  Fingerprint field;
};

ListedId ParseListedId(const std::string& line) {
  const size_t tab = line.find('\t');
  const size_t end = tab != std::string::npos ? tab : line.find_first_of(",;");
  if (!line.starts_with('"') && end != std::string::npos &&
      line.compare(end, 2, ", ") == 0)
    return {Fingerprint::Of(line), Fingerprint::Of(line)};
  FieldSplitter splitter(
      {end == std::string::npos ? "," : line.substr(end, 1)});
  std::string_view rest = line;
  splitter.Split(rest);
  return {
      Fingerprint::Of(line),
      Fingerprint::Of(splitter.fields().empty() ? line : splitter.fields()[0])};
}

// Returns how many ids it writes to `spool`.
absl::StatusOr<size_t> SpoolList(Workspace& workspace, const std::string& path,
                                 const File& spool) {
  WEFT_ASSIGN_OR_RETURN(LineStream lines, OpenLines(workspace, path));
  FileWriter writer(spool);
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const auto line, lines.ReadLine());
    if (!line) break;
    if (!line->empty()) writer.Write(ObjectBytes(ParseListedId(*line)));
  }
  WEFT_RETURN_IF_ERROR(writer.Flush());
  return writer.written() / sizeof(ListedId);
}

// The ids that the file at `path` lists, of which there may be many.
absl::StatusOr<FingerprintMap> ReadList(Workspace& workspace,
                                        const Store& store, Side side,
                                        const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const File spool, workspace.NewScratchFile());
  WEFT_ASSIGN_OR_RETURN(const size_t count, SpoolList(workspace, path, spool));
  const auto for_each_listed = [&](auto visit) {
    FileReader reader(spool, 0, count * sizeof(ListedId));
    for (size_t i = 0; i < count; ++i) {
      ListedId listed{};
      WEFT_RETURN_IF_ERROR(reader.Read(listed));
      visit(listed);
    }
    return absl::OkStatus();
  };
  enum : uint8_t { kListed, kInGraph };
  WEFT_ASSIGN_OR_RETURN(
      FingerprintMap ids,
      FingerprintMap::Create(workspace, 2 * count,
                             workspace.ledger().available() / 8));
  WEFT_RETURN_IF_ERROR(
      for_each_listed([&](ListedId listed) { ids.Set(listed.line, kListed); }));
  WEFT_RETURN_IF_ERROR(
      store.ForEachId(side, [&](std::string_view id, uint32_t) {
        if (const Fingerprint key = Fingerprint::Of(id); ids.Find(key))
          ids.Set(key, kInGraph);
      }));
  WEFT_RETURN_IF_ERROR(for_each_listed([&](ListedId listed) {
    if (ids.Find(listed.line) != kInGraph && !ids.Find(listed.field))
      ids.Set(listed.field, kListed);
  }));
  WEFT_RETURN_IF_ERROR(ids.status());
  return ids;
}

absl::StatusOr<FingerprintMap> ReadMembers(Workspace& workspace,
                                           const ClusterInTable& wanted) {
  const auto for_each_member = [&](auto visit) {
    return ReadLabelTable(workspace, wanted.path, [&](const EdgeBatch& batch) {
      return batch.ForEach(
          [&](std::string_view id, std::string_view cluster, float) {
            if (cluster == wanted.cluster) visit(id);
            return absl::OkStatus();
          });
    });
  };
  size_t count = 0;
  WEFT_RETURN_IF_ERROR(for_each_member([&](std::string_view) { ++count; }));
  if (count == 0)
    return UsageError("--within: %s has no vertex in cluster %s", wanted.path,
                      wanted.cluster);
  WEFT_ASSIGN_OR_RETURN(
      FingerprintMap members,
      FingerprintMap::Create(workspace, count,
                             workspace.ledger().available() / 8));
  WEFT_RETURN_IF_ERROR(for_each_member(
      [&](std::string_view id) { members.Set(Fingerprint::Of(id), 0); }));
  return members;
}

}  // namespace

std::string Pruning::Flags() const {
  std::vector<std::string> flags;
  if (std::max(min_degree.left, min_degree.right) > 1)
    flags.emplace_back("--min-degree");
  if (max_share < 1) flags.emplace_back("--max-share");
  for (const Side side : kSides) {
    if (!lists[side].empty()) flags.push_back(ListFlag(side));
  }
  if (within) flags.emplace_back("--within");
  return absl::StrJoin(flags, " and ");
}

uint64_t Pruning::Hash() const {
  uint64_t hash =
      Checksum(ObjectBytes(min_degree), Checksum(ObjectBytes(max_share)));
  for (const Side side : kSides)
    hash =
        Checksum(ObjectBytes(StampOf(lists[side]).value_or(FileStamp())), hash);
  return hash;
}

absl::StatusOr<uint64_t> ReadPruned(Workspace& workspace, const Store& store,
                                    const Pruning& pruning,
                                    const EdgeSink& sink) {
  PerSide<FingerprintMap> listed;
  for (const Side side : kSides) {
    if (pruning.lists[side].empty()) continue;
    WEFT_ASSIGN_OR_RETURN(
        listed[side], ReadList(workspace, store, side, pruning.lists[side]));
  }
  FingerprintMap members;
  if (pruning.within) {
    WEFT_ASSIGN_OR_RETURN(members, ReadMembers(workspace, *pruning.within));
  }
  PerSide<uint64_t> found = {};
  const VertexScreen screen = {
      .drops_id =
          [&](Side side, std::string_view id) {
            const bool drops =
                listed[side].size() > 0 &&
                listed[side].Find(Fingerprint::Of(id)).has_value();
            found[side] += drops ? 1 : 0;
            return drops || (pruning.within && pruning.within->side == side &&
                             !members.Find(Fingerprint::Of(id)));
          },
      .drops_degree =
          [&](Side side, uint32_t neighbours) {
            return neighbours < pruning.min_degree[side] ||
                   neighbours /
                           static_cast<double>(store.vertices(Other(side))) >
                       pruning.max_share;
          }};
  WEFT_ASSIGN_OR_RETURN(
      const uint64_t edges,
      ReadStore(workspace, store, /*unweighted=*/false, screen, sink));
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(listed[side].status());
    if (listed[side].size() > 0 && found[side] == 0)
      workspace.progress().Warn(absl::StrFormat(
          "%s lists no %s vertex of the graph; it takes an id on each line",
          ListFlag(side), SideName(side)));
  }
  WEFT_RETURN_IF_ERROR(members.status());
  return edges;
}

}  // namespace weft
