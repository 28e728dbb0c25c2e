#include "algorithms/auto/node_clusters.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <tuple>

#include "absl/container/inlined_vector.h"

#include "engine/rows.h"

namespace weft {
namespace {

// With inertia, a node of the opposite side moves only for this share of its
// weight.
constexpr double kStayingBonus = 0.25;
constexpr size_t kMostSpreadingSweeps = 64;

// A node of the opposite side speaks only for the clusters that it favours
// most. That is this many at least, and more on a graph so small that they take
// little memory and time.
constexpr uint64_t kLeastBreadth = 4;
constexpr uint64_t kCheapLeanings = uint64_t{1} << 20;
constexpr uint64_t kCheapTerms = uint64_t{1} << 27;

uint64_t MostLeanings(uint64_t opposite_nodes, size_t k) {
  return std::min(opposite_nodes * k,
                  std::max(kLeastBreadth * opposite_nodes, kCheapLeanings));
}

size_t Breadth(uint64_t opposite_nodes, uint64_t edges, size_t k) {
  const uint64_t cheap = std::min(kCheapLeanings / (opposite_nodes + 1),
                                  kCheapTerms / (edges + 1));
  return std::min(k, std::max(kLeastBreadth, cheap));
}

// The cluster with the highest score so far.
struct Favourite {
  void Offer(int32_t candidate, double merit) {
    if (merit <= score) return;
    cluster = candidate;
    score = merit;
  }

  // Nothing if the node has no better place than `own`.
  std::optional<Proposal> Move(int32_t number, const Node& node,
                               int32_t own) const {
    if (cluster == kNoCluster || cluster == own) return std::nullopt;
    return Proposal{.node = number, .target = cluster, .volume = node.volume};
  }

  int32_t cluster = kNoCluster;
  double score = -std::numeric_limits<double>::infinity();
};

}  // namespace

uint64_t NodeClusters::BytesFor(uint64_t opposite_nodes, size_t k) {
  return MostLeanings(opposite_nodes, k) * sizeof(Leaning);
}

absl::StatusOr<NodeClusters> NodeClusters::Create(Multilevel& multilevel,
                                                  Side side,
                                                  size_t most_clusters) {
  NodeClusters clusters(multilevel, side);
  WEFT_ASSIGN_OR_RETURN(
      clusters.leanings_,
      Buffer<Leaning>::Allocate(
          multilevel.workers().engine().workspace().ledger(),
          MostLeanings(multilevel.folded().nodes[Other(side)].size(),
                       most_clusters),
          "the refinement"));
  return clusters;
}

absl::StatusOr<size_t> NodeClusters::Spread(const LevelGraph& graph, size_t k,
                                            double resolution, Random random) {
  WEFT_RETURN_IF_ERROR(CountVolumes(graph, k));
  const std::span<const int32_t> labels = partition_.group.first(graph.size());
  const NullModel null(resolution, multilevel_.folded().total_weight);
  const auto propose = [&](int32_t number, const Node& node,
                           const LevelReader::List& arcs, HeadSums& sums) {
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        if (labels[arc.head] != kNoCluster) add(labels[arc.head], arc.weight);
      });
    });
    const NodeModel model = null.For(node.volume);
    Favourite best;
    sums.Take([&](int32_t cluster, double weight) {
      best.Offer(cluster, weight - model.Expected(partition_.volumes[cluster]));
    });
    return best.Move(number, node, kNoCluster);
  };
  size_t left = std::ranges::count(labels, kNoCluster);
  for (size_t sweep = 0; sweep < kMostSpreadingSweeps && left > 0; ++sweep) {
    const size_t before = left;
    WEFT_RETURN_IF_ERROR(multilevel_.workers().Sweep(
        graph, Random(random.Bits()),
        [&](size_t node) { return labels[node] == kNoCluster; },
        Lookahead{kNothingAhead, kNothingAhead}, propose,
        [&](std::span<const Proposal> moves) { left -= Commit(moves); }));
    if (left == before) break;
  }
  return left;
}

absl::Status NodeClusters::Refine(size_t k, Refinement refinement,
                                  Random random) {
  const FoldedGraph& folded = multilevel_.folded();
  WEFT_RETURN_IF_ERROR(CountVolumes(folded.graph, k));
  for (size_t c = 0; c < k; ++c)
    least_volumes_[c] = static_cast<uint32_t>(std::ceil(
        refinement.least_weight * VolumeOn(side_, partition_.volumes[c])));
  breadth_ = Breadth(folded.nodes[Other(side_)].size(),
                     folded.graph.arc_count() / 2, k);
  WEFT_RETURN_IF_ERROR(Lean(k, refinement.inertia > 0, Random(random.Bits())));
  for (size_t round = 0; round < kMostRefinements; ++round) {
    WEFT_ASSIGN_OR_RETURN(const size_t moved,
                          Choose(refinement.inertia, Random(random.Bits())));
    WEFT_RETURN_IF_ERROR(
        Lean(k, refinement.inertia > 0, Random(random.Bits())));
    if (static_cast<double>(moved) <=
        refinement.tolerance * static_cast<double>(folded.nodes[side_].size()))
      break;
  }
  return absl::OkStatus();
}

absl::Status NodeClusters::CountVolumes(const LevelGraph& graph, size_t k) {
  const std::span<Volumes> volumes = partition_.volumes.first(k);
  std::ranges::fill(volumes, 0);
  WEFT_RETURN_IF_ERROR(ScanRows(
      multilevel_.workers().engine(),
      [&](size_t i, const Node& node) {
        if (partition_.group[i] != kNoCluster)
          volumes[partition_.group[i]] += Pack(node.volume);
      },
      graph.nodes()));
  least_volumes_.assign(k, 0);
  return absl::OkStatus();
}

absl::StatusOr<EdgeLikelihood> NodeClusters::Likelihood(size_t k) {
  const FoldedGraph& folded = multilevel_.folded();
  std::vector<double> volumes(k);
  std::vector<uint64_t> sizes(k);
  double total = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      multilevel_.workers().engine(),
      [&](size_t i, const Node& node) {
        if (!folded.nodes[side_].contains(i)) return;
        volumes[partition_.group[i]] += node.volume[side_];
        total += node.volume[side_];
        ++sizes[partition_.group[i]];
      },
      folded.graph.nodes()));
  return EdgeLikelihood(volumes, total, sizes);
}

// Each node of the opposite side tallies its neighbours' clusters, and joins
// the one that adds most to the modularity. Its leaves go with it, and tell
// nothing.
absl::Status NodeClusters::Lean(size_t k, bool has_inertia, Random random) {
  const FoldedGraph& folded = multilevel_.folded();
  WEFT_ASSIGN_OR_RETURN(const EdgeLikelihood likelihood, Likelihood(k));
  const std::span<const int32_t> labels = partition_.group;
  const auto propose = [&](int32_t number, const Node& node,
                           const LevelReader::List& arcs, HeadSums& sums) {
    double degree = 0;
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        add(labels[arc.head], arc.weight);
        degree += arc.weight;
      });
    });
    absl::InlinedVector<Share, 32> shares;
    Favourite best;
    sums.Take([&](int32_t cluster, double weight) {
      const double share = weight / degree;
      const double bonus =
          has_inertia && cluster == labels[number] ? kStayingBonus : 0;
      best.Offer(cluster, bonus + share -
                              VolumeOn(side_, partition_.volumes[cluster]) /
                                  folded.total_weight);
      shares.push_back({likelihood.Outside(cluster, share), cluster,
                        static_cast<float>(share)});
    });
    SetLeanings(likelihood, node.arcs, {shares.data(), shares.size()},
                LeaningsOf(number));
    return best.Move(number, node, labels[number]);
  };
  return multilevel_.workers().Sweep(
      folded.graph, random,
      [&](size_t node) { return folded.nodes[Other(side_)].contains(node); },
      Lookahead{[&](int32_t head) { __builtin_prefetch(&labels[head]); },
                kNothingAhead},
      propose, [&](std::span<const Proposal> moves) { Commit(moves); });
}

// The best cluster that gets no leaning sets the zero of the terms.
void NodeClusters::SetLeanings(const EdgeLikelihood& likelihood, uint32_t edges,
                               std::span<Share> shares,
                               std::span<Leaning> leanings) {
  const size_t count = std::min(shares.size(), leanings.size());
  const std::span<Share> ranked =
      shares.first(std::min(shares.size(), count + 1));
  std::partial_sort(shares.begin(), shares.begin() + std::ssize(ranked),
                    shares.end(), [](const Share& a, const Share& b) {
                      return std::tie(a.term, b.cluster) >
                             std::tie(b.term, a.cluster);
                    });
  const float zero = ranked.size() > count ? ranked.back().term : 0;
  const auto in_units = [zero](float term) {
    return static_cast<uint16_t>(
        std::clamp<float>((term - zero) * kUnitsPerNat, 0, UINT16_MAX));
  };
  for (size_t i = 0; i < count; ++i) {
    const auto [term, cluster, share] = ranked[i];
    leanings[i] = {cluster, in_units(term),
                   in_units(likelihood.Inside(cluster, share, edges))};
  }
  std::ranges::fill(leanings.subspan(count), Leaning{});
}

// Each node of the clustered side takes its best cluster. Returns how many
// move.
absl::StatusOr<size_t> NodeClusters::Choose(float inertia, Random random) {
  const FoldedGraph& folded = multilevel_.folded();
  const auto propose = [&](int32_t number, const Node& node,
                           const LevelReader::List& arcs, HeadSums& sums) {
    const int32_t own = partition_.group[number];
    double staying = 0;
    sums.Sum(arcs.size() * breadth_, [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        for (const Leaning& leaning : LeaningsOf(arc.head)) {
          if (leaning.outside == 0) break;
          if (leaning.cluster == own) {
            staying += arc.weight * static_cast<float>(leaning.inside);
          } else {
            add(leaning.cluster,
                arc.weight * static_cast<float>(leaning.outside));
          }
        }
      });
    });

    Favourite best = {own, (1 + inertia) * staying};
    sums.Take(
        [&](int32_t cluster, double score) { best.Offer(cluster, score); });
    return best.Move(number, node, own);
  };
  size_t moved = 0;
  WEFT_RETURN_IF_ERROR(multilevel_.workers().Sweep(
      folded.graph, random,
      [&](size_t node) { return folded.nodes[side_].contains(node); },
      Lookahead{
          [&](int32_t head) { __builtin_prefetch(LeaningsOf(head).data()); },
          kNothingAhead},
      propose,
      [&](std::span<const Proposal> moves) { moved += Commit(moves); }));
  return moved;
}

size_t NodeClusters::Commit(std::span<const Proposal> moves) {
  size_t made = 0;
  for (const Proposal& move : moves) {
    const Volumes packed = Pack(move.volume);
    int32_t& label = partition_.group[move.node];
    if (label != kNoCluster) {
      if (VolumeOn(side_, partition_.volumes[label] - packed) <
          least_volumes_[label])
        continue;
      partition_.volumes[label] -= packed;
    }
    partition_.volumes[label = move.target] += packed;
    ++made;
  }
  return made;
}

}  // namespace weft
