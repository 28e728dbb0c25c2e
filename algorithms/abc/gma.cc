// The group-based matching algorithm (Kim et al. 2022, section 5).

#include <cmath>

#include "algorithms/abc/abc.h"
#include "algorithms/abc/candidates.h"
#include "algorithms/abc/pairing.h"
#include "engine/checkpoints.h"

namespace weft {
namespace {

absl::StatusOr<CoClusters> MatchGroups(Engine& engine,
                                       const ClusterOptions& options,
                                       const AttributedGraph& graph,
                                       Parameters& worked_out) {
  const AbcSettings settings(engine, options);
  PerSide<size_t> counts;
  for (const Side side : kSides) {
    counts[side] = options[kParts].value_or(
        1 + static_cast<size_t>(std::sqrt(graph.sides[side].size()) / 8));
    worked_out.emplace_back(std::string(SideName(side)) + "_parts",
                            counts[side]);
  }

  engine.BeginPhase("partition");
  WEFT_ASSIGN_OR_RETURN(const PerSide<Groups> parts, Remembered(engine, [&] {
                          return PartitionSides(settings, graph, counts);
                        }));
  engine.BeginPhase("cores");
  WEFT_ASSIGN_OR_RETURN(const PerSide<Forest> sets,
                        CandidateSets(settings, graph, parts));
  engine.BeginPhase("match");
  return PairSets(settings, graph, sets);
}

}  // namespace

extern const Method kAbcGma =
    AbcMethod<MatchGroups>("abc-gma", PartitioningOptions);

}  // namespace weft
