#include "algorithms/abc/pairing.h"

#include <deque>

#include "absl/container/flat_hash_set.h"

#include "algorithms/abc/crossings.h"
#include "algorithms/quality/matching.h"

namespace weft {
namespace {

// A left set is offered its best sets in this many trees.
constexpr size_t kShortlist = 8;
// One matching takes the best so many pairs of trees. The others wait for the
// next.
constexpr size_t kMostPairs = 32768;
constexpr uint64_t kMatchingBytesPerPair = 384;

struct Offer {
  double score;
  PerSide<int32_t> nodes;
};

bool IsBetter(const Offer& a, const Offer& b) {
  return std::tie(b.score, a.nodes.left, a.nodes.right) <
         std::tie(a.score, b.nodes.left, b.nodes.right);
}

// Which sets of a forest are still free.
class Claims {
 public:
  explicit Claims(const Forest& forest)
      : forest_(forest),
        clusters_(forest.size(), kNoCluster),
        tops_(forest.size()) {
    Update();
  }

  void Claim(int32_t node, int32_t cluster) { clusters_[node] = cluster; }

  // Hands each claim down, and finds the free trees.
  void Update() {
    const Groups& parents = forest_.parents;
    std::vector<bool> is_above(parents.size());
    for (size_t node = 0; node < parents.size(); ++node) {
      if (parents[node] != kNoCluster &&
          (is_above[node] || clusters_[node] != kNoCluster))
        is_above[parents[node]] = true;
    }
    for (auto node = static_cast<int32_t>(parents.size()); node-- > 0;) {
      const int32_t parent = parents[node];
      if (parent != kNoCluster && clusters_[parent] != kNoCluster)
        clusters_[node] = clusters_[parent];
      tops_[node] = parent != kNoCluster && tops_[parent] != kNoCluster
                        ? tops_[parent]
                        : node;
      if (is_above[node] || clusters_[node] != kNoCluster)
        tops_[node] = kNoCluster;
    }
  }

  // The largest free set that holds `node`, or kNoCluster.
  int32_t Top(int32_t node) const { return tops_[node]; }

  void AppendLabels(Groups& labels) const {
    for (const int32_t node : forest_.node_of)
      labels.push_back(node == kNoCluster ? kNoCluster : clusters_[node]);
  }

 private:
  const Forest& forest_;
  Groups clusters_;
  Groups tops_;
};

absl::StatusOr<std::deque<Offer>> Shortlists(const AbcSettings& settings,
                                             const AttributedGraph& graph,
                                             const PerSide<Forest>& forests,
                                             const Claims& right) {
  std::deque<Offer> offers;
  std::vector<Offer> own;
  Groups place_of_tree(forests.right.size(), kNoCluster);
  WEFT_RETURN_IF_ERROR(ForEachCrossing(
      settings, graph, Side::kLeft, forests.left, forests.right,
      [&](int32_t node, std::span<const Crossing> crossings) {
        own.clear();
        for (const auto [other, edges] : crossings) {
          const Offer offer = {settings.score(edges, forests.left.extents[node],
                                              forests.right.extents[other]),
                               {node, other}};
          if (offer.score <= 0) continue;
          if (int32_t& place = place_of_tree[right.Top(other)];
              place == kNoCluster) {
            place = static_cast<int32_t>(own.size());
            own.push_back(offer);
          } else if (IsBetter(offer, own[place])) {
            own[place] = offer;
          }
        }
        for (const Offer& offer : own)
          place_of_tree[right.Top(offer.nodes.right)] = kNoCluster;
        const auto end = own.begin() + static_cast<ptrdiff_t>(
                                           std::min(own.size(), kShortlist));
        std::ranges::nth_element(own, end, IsBetter);
        offers.insert(offers.end(), own.begin(), end);
      }));
  std::ranges::sort(offers, IsBetter);
  return offers;
}

}  // namespace

absl::StatusOr<CoClusters> PairSets(const AbcSettings& settings,
                                    const AttributedGraph& graph,
                                    const PerSide<Forest>& forests) {
  const uint64_t most_offers =
      forests.left.size() * std::min(kShortlist, forests.right.size());
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      settings.ledger().Reserve(
          most_offers * sizeof(Offer) +
              std::min(most_offers, kMostPairs) * kMatchingBytesPerPair,
          "matching the sets"));
  PerSide<Claims> claims = {Claims(forests.left), Claims(forests.right)};
  WEFT_ASSIGN_OR_RETURN(std::deque<Offer> offers,
                        Shortlists(settings, graph, forests, claims.right));

  CoClusters result;
  while (!offers.empty()) {
    WEFT_RETURN_IF_ERROR(settings.workspace.CheckCancelled());
    absl::flat_hash_set<std::pair<int32_t, int32_t>> seen;
    std::vector<WeightedPair> pairs;
    std::vector<Offer> best;
    for (auto offer = offers.begin();
         offer != offers.end() && pairs.size() < kMostPairs; ++offer) {
      const std::pair trees(claims.left.Top(offer->nodes.left),
                            claims.right.Top(offer->nodes.right));
      if (!seen.insert(trees).second) continue;
      pairs.push_back({static_cast<uint32_t>(trees.first),
                       static_cast<uint32_t>(trees.second),
                       1 + static_cast<int64_t>(
                               offer->score / offers.front().score * 0x1p40)});
      best.push_back(*offer);
    }
    for (const size_t i : HeaviestMatching(pairs)) {
      for (const Side side : kSides)
        claims[side].Claim(best[i].nodes[side],
                           static_cast<int32_t>(result.scores.size()));
      result.scores.push_back(best[i].score);
    }
    for (const Side side : kSides) claims[side].Update();
    std::erase_if(offers, [&](const Offer& offer) {
      return claims.left.Top(offer.nodes.left) == kNoCluster ||
             claims.right.Top(offer.nodes.right) == kNoCluster;
    });
  }
  for (const Side side : kSides) claims[side].AppendLabels(result.labels);
  return result;
}

}  // namespace weft
