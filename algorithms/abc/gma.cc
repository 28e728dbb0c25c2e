#include "algorithms/abc/gma.h"

#include "algorithms/abc/abc.h"
#include "algorithms/abc/adoption.h"
#include "algorithms/abc/candidates.h"
#include "algorithms/abc/network.h"
#include "algorithms/abc/pairing.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/pass/pass.h"

namespace weft {
namespace {

constexpr size_t kMostMatchingRounds = 6;

size_t CountGroups(const Groups& groups) {
  return groups.empty() ? 0 : std::ranges::max(groups) + 1;
}

absl::StatusOr<Matching> MatchCutParts(const AbcSettings& settings,
                                       const AttributedGraph& graph,
                                       size_t count) {
  WEFT_ASSIGN_OR_RETURN(const PerSide<Groups> parts,
                        PartitionSides(settings, graph, {count, count}));
  WEFT_ASSIGN_OR_RETURN(const PerSide<Forest> sets,
                        CandidateSets(settings, graph, parts));
  WEFT_ASSIGN_OR_RETURN(CoClusters found, PairSets(settings, graph, sets));
  return Matching{std::move(found), {count, count}};
}

// The graphs whose communities are the parts: those of similarity, or the
// bipartite one if neither side has a constraint.
class Scales {
 public:
  static absl::StatusOr<Scales> Of(const AbcSettings& settings,
                                   const AttributedGraph& graph) {
    Scales scales(settings, graph);
    for (const Side side : kSides) {
      if (!graph.links[side]) continue;
      WEFT_ASSIGN_OR_RETURN(scales.networks_[side],
                            Network::Create(settings.engine, *graph.links[side],
                                            graph.sides[side]));
    }
    if (!graph.links.left && !graph.links.right) {
      WEFT_ASSIGN_OR_RETURN(
          scales.networks_.left,
          Network::Create(settings.engine, graph.edges, graph.all()));
    }
    return scales;
  }

  // Raises the resolution from 0 until the score has clearly fallen twice. A
  // large graph raises it faster, and stops at the first fall or when Leiden
  // has seen no finer communities.
  absl::StatusOr<Matching> Best() {
    uint64_t links = 0;
    for (const Side side : kSides)
      links += networks_[side] ? networks_[side]->links() : 0;
    const bool is_small = links <= Regime::kSmallEdges;
    Matching best = {{Groups(graph_.size(), kNoCluster)}};
    int falls = 0;
    for (uint64_t resolution = 0;
         resolution <= links && falls < (is_small ? 2 : 1);
         resolution = std::max<uint64_t>(1, resolution * (is_small ? 4 : 8))) {
      WEFT_ASSIGN_OR_RETURN(const PerSide<Groups> cores,
                            CoresAt(static_cast<double>(resolution)));
      const PerSide<size_t> counts = {CountGroups(cores.left),
                                      CountGroups(cores.right)};
      if ((networks_.left && counts.left == 0) ||
          (networks_.right && counts.right == 0))
        break;
      WEFT_ASSIGN_OR_RETURN(
          const PerSide<Forest> sets,
          CandidateSets(settings_, graph_, cores, /*parts_are_cores=*/true));
      WEFT_ASSIGN_OR_RETURN(CoClusters found,
                            PairSets(settings_, graph_, sets));
      falls = found.total() < 0.9 * best.found.total() ? falls + 1 : 0;
      if (found.total() > best.found.total()) best = {std::move(found), counts};
      if (!is_small && !has_finer_) break;
    }
    return best;
  }

 private:
  Scales(const AbcSettings& settings, const AttributedGraph& graph)
      : settings_(settings), graph_(graph) {}

  absl::StatusOr<PerSide<Groups>> CoresAt(double resolution) {
    PerSide<Groups> cores;
    has_finer_ = false;
    for (const Side side : kSides) {
      std::optional<Network>& network = networks_[side];
      if (!network) continue;
      WEFT_ASSIGN_OR_RETURN(const Network::Communities found,
                            network->CommunitiesAt(resolution, settings_.seed));
      has_finer_ = has_finer_ || found.have_finer_ones;
      WEFT_ASSIGN_OR_RETURN(
          cores[side], network->ConnectedCores(
                           found.parts, graph_.links[side] ? settings_.mu : 1));
      cores[side].resize(graph_.sides[side].size());
    }
    return cores;
  }

  const AbcSettings& settings_;
  const AttributedGraph& graph_;
  PerSide<std::optional<Network>> networks_;
  bool has_finer_ = true;  // Than the communities of the latest CoresAt().
};

absl::StatusOr<Matching> MatchCommunities(const AbcSettings& settings,
                                          const AttributedGraph& graph) {
  WEFT_ASSIGN_OR_RETURN(Scales scales, Scales::Of(settings, graph));
  return scales.Best();
}

absl::StatusOr<CoClusters> Gma(Engine& engine, const ClusterOptions& options,
                               const AttributedGraph& graph,
                               Parameters& worked_out) {
  WEFT_ASSIGN_OR_RETURN(
      Matching matching,
      MatchGroups(AbcSettings(engine, options), graph, options[kParts]));
  for (const Side side : kSides)
    worked_out.emplace_back(std::string(SideName(side)) + "_parts",
                            matching.parts[side]);
  return std::move(matching.found);
}

}  // namespace

absl::StatusOr<Matching> MatchGroups(const AbcSettings& settings,
                                     const AttributedGraph& graph,
                                     std::optional<size_t> parts) {
  settings.engine.BeginPhase("match");
  Matching all = {{Groups(graph.size(), kNoCluster)}};
  const auto match = [&](size_t round) -> absl::StatusOr<bool> {
    const AttributedGraph rest = graph.Unlabelled(all.found.labels);
    WEFT_ASSIGN_OR_RETURN(const Matching more,
                          parts ? MatchCutParts(settings, rest, *parts)
                                : MatchCommunities(settings, rest));
    if (round == 0) all.parts = more.parts;
    if (more.found.scores.empty()) return false;
    all.found.Add(more.found);
    WEFT_RETURN_IF_ERROR(Adopt(settings, graph, all.found));
    return !parts && more.found.total() > kWorthwhileGain * all.found.total() &&
           round + 1 < kMostMatchingRounds;
  };
  WEFT_RETURN_IF_ERROR(Resumable(settings.engine, match, all));
  return all;
}

extern const Method kAbcGma = AbcMethod<Gma>("abc-gma", PartitioningOptions);

}  // namespace weft
