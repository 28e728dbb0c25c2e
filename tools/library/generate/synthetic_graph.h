// Graphs with known clusters, written as text in constant memory.

#ifndef WEFT_TOOLS_LIBRARY_GENERATE_SYNTHETIC_GRAPH_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_SYNTHETIC_GRAPH_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Thread-safe.
class SyntheticGraph {
 public:
  virtual ~SyntheticGraph() = default;

  virtual uint64_t vertices(Side side) const = 0;
  // The edges come in parts that can be made in any order. Rows are left
  // vertices.
  virtual uint64_t parts() const = 0;
  virtual void MakePart(uint64_t part, std::vector<Edge>& edges) const = 0;

  // The names of a vertex's true clusters.
  virtual std::vector<std::string> Classes(Side side,
                                           uint32_t vertex) const = 0;
  // The header of the truth, after the id. A name has a field for each column.
  virtual const char* TruthColumns() const { return "class"; }
  // Vertices of the same side that `vertex` is similar to: about `count` if
  // they are drawn at random. None if the graph has no links.
  virtual std::vector<uint32_t> Links(Side /*side*/, uint32_t /*vertex*/,
                                      size_t /*count*/) const {
    return {};
  }

  // Writes at most kMaxNameBytes, and returns the end.
  virtual char* WriteName(Side side, uint32_t vertex, char* out) const;

  static constexpr size_t kMaxNameBytes = 40;
};

absl::Status WriteEdges(Workspace& workspace, const SyntheticGraph& graph,
                        const File& file);
absl::Status WriteLinks(const SyntheticGraph& graph, Side side, size_t count,
                        const File& file);
absl::Status WriteTruth(const SyntheticGraph& graph, Side side,
                        const File& file);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_SYNTHETIC_GRAPH_H_
