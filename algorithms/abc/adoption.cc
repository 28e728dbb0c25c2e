#include "algorithms/abc/adoption.h"

#include <algorithm>

#include "algorithms/abc/crossings.h"

namespace weft {
namespace {

constexpr size_t kMostAdoptionRounds = 8;
// Fewer edges can all go to one co-cluster by chance.
constexpr uint64_t kLeastTellingEdges = 4;
// Passes are not spent on under this share of the vertices.
constexpr double kNegligibleShare = 0.002;

class Adoption {
 public:
  Adoption(const AbcSettings& settings, const AttributedGraph& graph,
           CoClusters& found)
      : settings_(settings),
        graph_(graph),
        found_(found),
        inside_(found.scores.size()) {}

  absl::Status Run() {
    const auto matters = [&](size_t vertices) {
      return static_cast<double>(vertices) >
             kNegligibleShare * static_cast<double>(graph_.size());
    };
    if (found_.scores.empty() ||
        !matters(std::ranges::count(found_.labels, kNoCluster)))
      return absl::OkStatus();
    WEFT_RETURN_IF_ERROR(
        graph_.edges.for_each([&](std::span<const Link> edges) {
          for (const auto [a, b] : edges) {
            if (found_.labels[a] != kNoCluster &&
                found_.labels[a] == found_.labels[b])
              ++inside_[found_.labels[a]];
          }
        }));
    for (const Side side : kSides) extents_[side] = Members(side).extents;
    for (size_t round = 0; round < kMostAdoptionRounds; ++round) {
      size_t joined = 0;
      for (const Side side : kSides)
        WEFT_RETURN_IF_ERROR(AdoptOn(side, joined));
      if (!matters(joined)) break;
    }
    for (size_t c = 0; c < inside_.size(); ++c)
      found_.scores[c] =
          settings_.score(inside_[c], extents_.left[c], extents_.right[c]);
    return absl::OkStatus();
  }

 private:
  struct Claim {
    int32_t cluster = kNoCluster;
    uint32_t edges = 0;
    uint32_t similar = 0;
  };

  std::span<int32_t> LabelsOn(Side side) const {
    return std::span(found_.labels)
        .subspan(graph_.sides[side].begin, graph_.sides[side].size());
  }
  Forest Members(Side side) const {
    return Forest::Flat(graph_, side,
                        {LabelsOn(side).begin(), LabelsOn(side).end()});
  }

  // One pass over the edges, and one over the side's links.
  absl::Status AdoptOn(Side side, size_t& joined) {
    const std::span<int32_t> labels = LabelsOn(side);
    const size_t first = graph_.sides[side].begin;
    Groups places(labels.size(), kNoCluster);
    int32_t count = 0;
    for (size_t i = 0; i < labels.size(); ++i) {
      if (labels[i] == kNoCluster) places[i] = count++;
    }
    const Forest singles = Forest::Flat(graph_, side, std::move(places));
    std::vector<Claim> claims(count);
    WEFT_RETURN_IF_ERROR(ForEachCrossing(
        settings_, graph_, side, singles, Members(Other(side)),
        [&](int32_t place, std::span<const Crossing> crossings) {
          if (crossings.empty()) return;
          const Crossing best = std::ranges::max(
              crossings, {},
              [](const Crossing& c) { return std::pair(c.edges, -c.node); });
          claims[place] = {best.node, static_cast<uint32_t>(best.edges)};
        }));
    const auto note = [&](size_t vertex, size_t other) {
      const int32_t place = singles.node_of[vertex - first];
      if (place != kNoCluster && claims[place].cluster == labels[other - first])
        ++claims[place].similar;
    };
    WEFT_RETURN_IF_ERROR(graph_.links[side]
                             .value_or(LinkStream())
                             .for_each([&](std::span<const Link> links) {
                               for (const auto [a, b] : links) {
                                 note(a, b);
                                 note(b, a);
                               }
                             }));
    // A vertex must be linked to its co-cluster even if mu is 0.
    const size_t needed =
        graph_.links[side] ? std::max<size_t>(settings_.mu, 1) : 0;
    for (size_t i = 0; i < labels.size(); ++i) {
      if (singles.node_of[i] == kNoCluster) continue;
      const Claim& claim = claims[singles.node_of[i]];
      if (claim.cluster == kNoCluster || claim.similar < needed ||
          !Join(side, claim, graph_.degrees[first + i]))
        continue;
      labels[i] = claim.cluster;
      ++joined;
    }
    return absl::OkStatus();
  }

  // Counts the vertex in, if it belongs.
  bool Join(Side side, const Claim& claim, uint64_t degree) {
    uint64_t& inside = inside_[claim.cluster];
    Extent& own = extents_[side][claim.cluster];
    const Extent& other = extents_[Other(side)][claim.cluster];
    const Extent grown = {own.size + 1, own.volume + degree};
    const uint64_t edges = claim.edges;
    const double score = settings_.score(inside + edges, grown, other);
    // A co-cluster of the hubs gets most of anyone's edges by chance.
    const double by_chance = static_cast<double>(degree) *
                             static_cast<double>(other.volume) /
                             static_cast<double>(graph_.edges.size);
    const bool is_at_home = edges >= kLeastTellingEdges && 2 * edges > degree &&
                            static_cast<double>(edges) > 2 * by_chance &&
                            4 * edges * own.size >= inside && score > 0;
    if (!is_at_home && score <= settings_.score(inside, own, other))
      return false;
    inside += edges;
    own = grown;
    return true;
  }

  const AbcSettings& settings_;
  const AttributedGraph& graph_;
  CoClusters& found_;
  std::vector<uint64_t> inside_;  // The edges of each co-cluster.
  PerSide<std::vector<Extent>> extents_;
};

}  // namespace

absl::Status Adopt(const AbcSettings& settings, const AttributedGraph& graph,
                   CoClusters& found) {
  return Adoption(settings, graph, found).Run();
}

}  // namespace weft
