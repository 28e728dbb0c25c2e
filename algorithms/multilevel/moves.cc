#include "algorithms/multilevel/moves.h"

#include <algorithm>
#include <limits>
#include <optional>

#include "algorithms/multilevel/best_target.h"
#include "engine/levels/node_sums.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kMostSweeps = 32;
// Each sweep of a large level may be a reading of all of it from disk. So the
// last is one that adds under this share to the gain of those before.
constexpr double kLeastShareOfGain = 0.03;
constexpr size_t kMostSpreadingSweeps = 64;
// After a sweep in which one node in so many moves, nearly every node has a
// neighbour that did. The next sweep then looks at all, and none is marked.
constexpr size_t kBusyNodesPerMove = 8;

// The volumes of a move are fetched so many moves before it is committed.
constexpr size_t kMovesAhead = 24;

// The volumes of the nodes of `graph` that have each label under `count`.
absl::StatusOr<Buffer<Volumes>> VolumesByLabel(LevelWorkers& workers,
                                               const LevelGraph& graph,
                                               std::span<const int32_t> labels,
                                               size_t count) {
  return SumNodesByLabel(workers.engine(), graph, labels, count,
                         [](const Node& node) { return Pack(node.volume); });
}

bool AreSingletons(std::span<const int32_t> communities) {
  for (int32_t node = 0; const int32_t community : communities) {
    if (community != node++) return false;
  }
  return true;
}

class Mover {
 public:
  // With `tracks_neighbours`, the neighbours of a node that moves are added to
  // `revisit`.
  Mover(const MoveRule& rule, std::span<int32_t> communities,
        std::span<Volumes> volumes, NodeSet& revisit, bool tracks_neighbours,
        uint64_t salt)
      : null_(rule.null),
        inertia_(rule.inertia),
        community_(communities.data()),
        volumes_(volumes.data()),
        revisit_(revisit),
        tracks_neighbours_(tracks_neighbours),
        salt_(salt) {}

  std::optional<Proposal> Propose(int32_t number, const Node& node,
                                  const LevelReader::List& arcs,
                                  HeadSums& sums) const {
    const int32_t own = community_[number];
    double inside = 0;
    double all = 0;
    arcs.ForEach([&](Arc arc) {
      all += arc.weight;
      inside += ZeroUnless(community_[arc.head] == own, arc.weight);
    });
    const NodeModel model = null_.For(node.volume);
    const Volumes others = volumes_[own] - Pack(node.volume);
    const double staying =
        inside - model.Expected(others) +
        (others == 0 && inertia_.exempts_singletons
             ? 0
             : inertia_.share * (node.volume.left + node.volume.right));
    // Most nodes would stay even if all their other arcs led to one community.
    if (staying >= all - inside) return std::nullopt;

    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) { add(community_[arc.head], arc.weight); });
    });
    BestTarget best(salt_ + number, kTieNoise);
    sums.Take([&](int32_t target, double weight) {
      best.Offer(
          target, weight,
          ZeroUnless(target != own, weight - model.Expected(volumes_[target])));
    });
    // If no neighbour's community gains, the node may be better off alone.
    const int32_t target = best.found() ? best.target() : number;
    const double weight = best.found() ? best.weight() : 0;
    if (target == own || weight - model.Expected(volumes_[target]) <= staying)
      return std::nullopt;

    if (tracks_neighbours_) {
      arcs.ForEach([&](Arc arc) {
        revisit_.AddConcurrentlyIf(arc.head, community_[arc.head] != target);
      });
    }
    return Proposal{number, target, static_cast<float>(weight),
                    static_cast<float>(inside), node.volume};
  }

  // Earlier moves of the batch may have changed the volumes, or emptied the
  // target, as when two lone nodes each choose the other. If the move no longer
  // gains, the node is looked at again in the next sweep.
  void Commit(const Proposal& move) {
    const Volumes packed = Pack(move.volume);
    const NodeModel model = null_.For(move.volume);
    Volumes& from = volumes_[community_[move.node]];
    Volumes& to = volumes_[move.target];
    const double gain = (move.weight - model.Expected(to)) -
                        (move.weight_to_own - model.Expected(from - packed));
    if (gain <= 0 || (to == 0 && move.weight > 0))
      return revisit_.Add(move.node);
    from -= packed;
    to += packed;
    community_[move.node] = move.target;
    gain_ += gain;
    ++moves_;
  }

  double gain() const { return gain_; }
  size_t moves() const { return moves_; }

 private:
  static constexpr double kTieNoise = 1e-6;

  const NullModel null_;
  const Inertia inertia_;
  int32_t* const community_;
  Volumes* const volumes_;
  NodeSet& revisit_;
  const bool tracks_neighbours_;
  const uint64_t salt_;
  double gain_ = 0;
  size_t moves_ = 0;
};

}  // namespace

absl::Status MoveNodes(LevelWorkers& workers, const LevelGraph& graph,
                       const MoveRule& rule, Random random, NodeSet visit,
                       std::span<int32_t> communities) {
  Engine& engine = workers.engine();
  WEFT_ASSIGN_OR_RETURN(
      const auto volumes,
      VolumesByLabel(workers, graph, communities, graph.size()));
  WEFT_ASSIGN_OR_RETURN(NodeSet revisit, NodeSet::Create(engine, graph.size(),
                                                         /*has_all=*/false));
  // From singletons, most nodes will move.
  bool is_busy = AreSingletons(communities);
  const double least_share =
      graph.arc_count() > 2 * Regime::kSmallEdges ? kLeastShareOfGain : 0;
  double gained = 0;
  for (size_t sweep = 0; sweep < kMostSweeps; ++sweep) {
    revisit.Fill(is_busy);
    Mover mover(rule, communities, volumes, revisit,
                /*tracks_neighbours=*/!is_busy, random.Bits());
    WEFT_RETURN_IF_ERROR(workers.Sweep(
        graph, Random(random.Bits()),
        [&](size_t node) { return visit.Has(node); },
        Lookahead{[&](int32_t head) { __builtin_prefetch(&communities[head]); },
                  [&](int32_t head) {
                    __builtin_prefetch(&volumes[communities[head]]);
                  }},
        [&](auto&&... node) { return mover.Propose(node...); },
        [&](std::span<const Proposal> moves) {
          for (size_t i = 0; i < moves.size() + kMovesAhead; ++i) {
            if (i < moves.size()) {
              __builtin_prefetch(&volumes[communities[moves[i].node]], 1);
              __builtin_prefetch(&volumes[moves[i].target], 1);
            }
            if (i >= kMovesAhead) mover.Commit(moves[i - kMovesAhead]);
          }
        }));
    gained += mover.gain();
    if (mover.gain() <= std::max(rule.least_gain, least_share * gained)) break;
    is_busy = mover.moves() * kBusyNodesPerMove > graph.size();
    std::swap(visit, revisit);
  }
  return absl::OkStatus();
}

absl::Status Spread(LevelWorkers& workers, const LevelGraph& graph,
                    NullModel null, Random random, size_t k,
                    std::span<int32_t> labels) {
  WEFT_ASSIGN_OR_RETURN(const auto volumes,
                        VolumesByLabel(workers, graph, labels, k));
  const auto propose = [&](int32_t number, const Node& node,
                           const LevelReader::List& arcs, HeadSums& sums) {
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        if (labels[arc.head] != kNoCluster) add(labels[arc.head], arc.weight);
      });
    });
    const NodeModel model = null.For(node.volume);
    std::optional<Proposal> best;
    double most = -std::numeric_limits<double>::infinity();
    sums.Take([&](int32_t cluster, double weight) {
      const double gain = weight - model.Expected(volumes[cluster]);
      if (gain <= most) return;
      most = gain;
      best = {.node = number, .target = cluster, .volume = node.volume};
    });
    return best;
  };
  size_t left = std::ranges::count(labels, kNoCluster);
  for (size_t sweep = 0; sweep < kMostSpreadingSweeps && left > 0; ++sweep) {
    const size_t before = left;
    WEFT_RETURN_IF_ERROR(workers.Sweep(
        graph, Random(random.Bits()),
        [&](size_t node) { return labels[node] == kNoCluster; }, kNoLookahead,
        propose,
        [&](std::span<const Proposal> moves) {
          for (const Proposal& move : moves)
            volumes[labels[move.node] = move.target] += Pack(move.volume);
          left -= moves.size();
        }));
    if (left == before) break;
  }
  std::ranges::replace(labels, kNoCluster, static_cast<int32_t>(k - 1));
  return absl::OkStatus();
}

}  // namespace weft
