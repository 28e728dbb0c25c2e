// The group-based matching algorithm (Kim et al. 2022, section 5).

#include <cmath>

#include "algorithms/abc/abc.h"
#include "algorithms/abc/candidates.h"
#include "algorithms/abc/pairing.h"
#include "algorithms/methods.h"
#include "engine/checkpoints.h"

namespace weft {
namespace {

absl::StatusOr<CoClusters> MatchGroups(Engine& engine,
                                       const ClusterOptions& options,
                                       const AttributedGraph& graph,
                                       Clustering& result) {
  const AbcSettings settings(engine, options);
  PerSide<size_t> counts;
  for (const Side side : kSides) {
    counts[side] =
        options.parts > 0
            ? options.parts
            : 1 + static_cast<size_t>(std::sqrt(graph.sides[side].size()) / 8);
    result.parameters.emplace_back(std::string(SideName(side)) + "_parts",
                                   counts[side]);
  }
  result.parameters.emplace_back(
      "objective", options.objective.empty() ? "ebmd" : options.objective);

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

const Method kAbcGma = {"abc-gma",
                        AbcDemand,
                        RunAbc<MatchGroups>,
                        CheckAbcOptions,
                        /*can_choose_k=*/true,
                        /*is_sparse=*/true};

}  // namespace weft
