// The group-based matching algorithm (Kim et al. 2022, section 5).

#ifndef WEFT_ALGORITHMS_ABC_GMA_H_
#define WEFT_ALGORITHMS_ABC_GMA_H_

#include <optional>

#include "algorithms/abc/attributed_graph.h"

namespace weft {

// Rounds end with one that adds less than this share of the score.
inline constexpr double kWorthwhileGain = 0.02;

struct Matching {
  void Keep(StateWalker& walker) { walker(found, parts); }

  CoClusters found;
  PerSide<size_t> parts;  // Of the first round.
};

// Cuts each similarity graph, and matches the cores of the left parts with
// those of the right ones. The parts are METIS's if their number is given.
// Otherwise they are Leiden's communities, at the resolution that scores best,
// and later rounds do the same with the vertices that are left.
absl::StatusOr<Matching> MatchGroups(const AbcSettings& settings,
                                     const AttributedGraph& graph,
                                     std::optional<size_t> parts);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_GMA_H_
