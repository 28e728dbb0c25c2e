// What a method returns: labels, a model, and findings of its own.

#ifndef WEFT_ALGORITHMS_RUN_CLUSTERING_H_
#define WEFT_ALGORITHMS_RUN_CLUSTERING_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "nlohmann/json_fwd.hpp"

#include "algorithms/labels/model.h"
#include "algorithms/run/numbering.h"
#include "engine/tall/tall.h"
#include "io/option.h"

namespace weft {

// Values by name, in the order in which a summary lists them.
using Parameters = std::vector<std::pair<std::string, Setting>>;

// A column of the table that Method::table names: a value for each vertex.
struct VertexColumn {
  std::string name;
  TallVector<double> values;
  // The values are the method's cluster numbers, and the table shows the final
  // ones.
  bool holds_clusters = false;
  int decimals = 0;  // That the table shows.
};

// What one method has to say and others do not. Nothing after the method looks
// inside, so a finding keeps the method's own cluster numbers until it is
// written.
struct Findings {
  // Values that the method worked out for itself. The summary lists them with
  // the options, and in place of an option of the same name.
  Parameters parameters;
  // If set, adds the method's own keys to the summary.
  std::function<void(const Numbering&, nlohmann::ordered_json& summary)>
      summarise;
  PerSide<std::vector<VertexColumn>> table;
};

struct Clustering {
  size_t k = 0;  // The method numbers its clusters from 0 to k - 1.
  // A side that has not been labelled has no rows.
  PerSide<Labels> labels;
  // If the other side's clusters overlap, this stands for its labels. Column c
  // is 1 for the members of the method's cluster c.
  TallMatrix memberships;
  Model model;
  Findings findings;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_CLUSTERING_H_
