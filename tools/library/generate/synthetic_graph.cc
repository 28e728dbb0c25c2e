#include "tools/library/generate/synthetic_graph.h"

#include <charconv>

#include "io/file/buffered_file.h"
#include "io/parallel/own_lines.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

constexpr size_t kLongestGeneratedLine =
    3 * (SyntheticGraph::kMaxNameBytes + 1);
// A part has some tens of thousands of edges.
constexpr uint64_t kPartBytes = 4 * kMiB;

struct alignas(kOwnLines) Part {
  uint64_t number = 0;
  std::vector<Edge> edges;
  std::string text;
};

void Format(const SyntheticGraph& graph, Part& part) {
  part.text.clear();
  for (const Edge& edge : part.edges) {
    char line[kLongestGeneratedLine];
    char* out = graph.WriteName(Side::kLeft, edge.row, line);
    *out++ = '\t';
    out = graph.WriteName(Side::kRight, edge.column, out);
    *out++ = '\t';
    out = std::to_chars(out, out + SyntheticGraph::kMaxNameBytes,
                        static_cast<uint32_t>(edge.weight))
              .ptr;
    *out++ = '\n';
    part.text.append(line, out - line);
  }
}

}  // namespace

char* SyntheticGraph::WriteName(Side /*side*/, uint32_t vertex,
                                char* out) const {
  return std::to_chars(out, out + kMaxNameBytes, vertex).ptr;
}

absl::Status WriteEdges(Workspace& workspace, const SyntheticGraph& graph,
                        const File& file) {
  workspace.progress().Begin("generate", graph.parts());
  std::vector<Part> parts(
      workspace.SlotsWithin(workspace.ledger().available(), kPartBytes));
  uint64_t next = 0;
  return RunPipeline(
      workspace, {.slots = parts.size(),
                  .read =
                      [&](size_t slot) {
                        return (parts[slot].number = next++) < graph.parts();
                      },
                  .work =
                      [&](size_t slot) {
                        parts[slot].edges.clear();
                        graph.MakePart(parts[slot].number, parts[slot].edges);
                        Format(graph, parts[slot]);
                        return absl::OkStatus();
                      },
                  .finish =
                      [&](size_t slot) {
                        workspace.progress().Advance(1);
                        return file.Append(parts[slot].text);
                      }});
}

absl::Status WriteLinks(const SyntheticGraph& graph, Side side, size_t count,
                        const File& file) {
  FileWriter writer(file);
  char line[kLongestGeneratedLine];
  for (uint32_t vertex = 0; vertex < graph.vertices(side); ++vertex) {
    char* const second = graph.WriteName(side, vertex, line) + 1;
    second[-1] = '\t';
    for (const uint32_t other : graph.Links(side, vertex, count)) {
      char* const end = graph.WriteName(side, other, second);
      *end = '\n';
      writer.Write({line, end + 1});
    }
  }
  return writer.Flush();
}

absl::Status WriteTruth(const SyntheticGraph& graph, Side side,
                        const File& file) {
  FileWriter writer(file);
  writer.Write(absl::StrFormat("id\t%s\n", graph.TruthColumns()));
  char name[SyntheticGraph::kMaxNameBytes];
  for (uint32_t vertex = 0; vertex < graph.vertices(side); ++vertex) {
    for (const std::string& label : graph.Classes(side, vertex)) {
      writer.Write({name, graph.WriteName(side, vertex, name)});
      writer.Write("\t" + label + "\n");
    }
  }
  return writer.Flush();
}

}  // namespace weft
