// Where the edges of a graph come from.

#ifndef WEFT_INPUT_H_
#define WEFT_INPUT_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "absl/types/span.h"
#include "weft/options.h"
#include "weft/table.h"

#pragma GCC visibility push(default)

namespace weft {

// Left is the first column of an edge list, or a matrix's rows.
enum class GraphSide { kLeft, kRight };

// Ids are UTF-8 text, and are taken as they are. An integer stands for its
// decimal digits, so 7 is "7".
using IdArray =
    std::variant<absl::Span<const std::string>,
                 absl::Span<const std::string_view>, absl::Span<const int64_t>>;

// A batch of edges in the caller's memory: edge i joins left[i] and right[i].
struct EdgeArrays {
  IdArray left;
  IdArray right;
  absl::Span<const double> weights;  // Empty means 1 for each.
};

// Takes a batch of any size, and keeps no reference to it. Fails on a bad id or
// weight, after which the whole call does.
using AddEdges = std::function<absl::Status(const EdgeArrays& edges)>;

// Passes all its edges to `add`, one batch after another, and returns the first
// error. It is called once, on the caller's thread.
using EdgeFeed = std::function<absl::Status(const AddEdges& add)>;

struct ColumnNames {
  std::string left;
  std::string right;
  std::string weight;
};

// The graph has the edges of the `paths` and of `edges` together. Of the
// reading options, only "unweighted", "duplicates" and those that drop vertices
// apply to `edges`.
struct GraphInput {
  // Files or folders of edges, stores, or "-" for standard input.
  std::vector<std::string> paths;
  EdgeFeed edges;
  NamedOptions reading;               // See OptionSet::kReading.
  std::vector<std::string> removals;  // Files or folders of edges to leave out.
  IdTypes id_types;  // Of the stores and the `edges`, which cannot tell.
  // A table that has both of these ids is read by them, unless `reading` names
  // others.
  ColumnNames usual_columns;
};

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_INPUT_H_
