// Small graphs as plain maps, and their way into and out of a store.

#ifndef WEFT_TESTS_SUPPORT_GRAPHS_H_
#define WEFT_TESTS_SUPPORT_GRAPHS_H_

#include <map>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "engine/random.h"
#include "io/convert/convert.h"
#include "tests/support/sandbox.h"

namespace weft {

using Graph = std::map<std::pair<std::string, std::string>, float>;

// Ids are "l0", "r0" and so on, and the first right ones are the most popular.
// Every vertex has an edge.
Graph RandomGraph(Random& random, size_t left, size_t right, size_t edges);

std::string ToTsv(const Graph& graph);

Graph EdgesOf(Workspace& workspace, const Store& store);

// A graph in a scratch store, with a workspace of its own.
struct Stored {
  explicit Stored(const ConvertOptions& options,
                  WorkspaceOptions resources = {});
  explicit Stored(const Graph& graph, WorkspaceOptions resources = {});

  Graph Edges() const;
  // By vertex number.
  std::vector<std::string> Ids(Side side) const;

  std::unique_ptr<Workspace> workspace;
  Store store;
};

// Converts `text` as a file called "input", and returns its edges.
absl::StatusOr<Graph> ReadText(const std::string& text,
                               const ReadOptions& options = {});

// Calls `test` with each SIMD target that this processor has forced in turn.
void OnEverySimdTarget(const std::function<void()>& test);

}  // namespace weft

#endif  // WEFT_TESTS_SUPPORT_GRAPHS_H_
