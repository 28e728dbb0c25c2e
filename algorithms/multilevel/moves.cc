#include "algorithms/multilevel/moves.h"

#include <optional>

#include "algorithms/multilevel/best_target.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kMostSweeps = 32;
// After a sweep in which one node in so many moves, nearly every node has a
// neighbour that did. The next sweep then looks at all, and none is marked.
constexpr size_t kBusyNodesPerMove = 8;

class Mover {
 public:
  Mover(NullModel null, Inertia inertia, NodePartition& partition, bool marks,
        uint64_t salt)
      : null_(null),
        inertia_(inertia),
        community_(partition.community.data()),
        volumes_(partition.volumes.data()),
        revisit_(partition.marked),
        marks_(marks),
        salt_(salt) {}

  std::optional<Proposal> Propose(int32_t number, const Node& node,
                                  const LevelReader::List& arcs,
                                  HeadSums& sums) const {
    const int32_t own = community_[number];
    double inside = 0;
    double all = 0;
    arcs.ForEach([&](Arc arc) {
      all += arc.weight;
      inside += arc.weight * static_cast<float>(community_[arc.head] == own);
    });
    const NodeModel model = null_.For(node.volume);
    const Volumes others = volumes_[own] - Pack(node.volume);
    const double staying =
        inside - model.Expected(others) +
        (others == 0 && inertia_.spares_lone
             ? 0
             : inertia_.share * (node.volume.left + node.volume.right));
    // Most nodes would stay even if all their other arcs led to one community.
    if (staying >= all - inside) return std::nullopt;

    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) { add(community_[arc.head], arc.weight); });
    });
    BestTarget best(salt_ + number, kTieNoise);
    sums.Take([&](int32_t target, double weight) {
      best.Offer(target, weight,
                 (target != own) * (weight - model.Expected(volumes_[target])));
    });
    // If no neighbour's community gains, the node may be better off alone.
    const int32_t target = best.found() ? best.target() : number;
    const double weight = best.found() ? best.weight() : 0;
    if (target == own || weight - model.Expected(volumes_[target]) <= staying)
      return std::nullopt;

    if (marks_) {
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
                        (move.weight_left - model.Expected(from - packed));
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
  const bool marks_;
  const uint64_t salt_;
  double gain_ = 0;
  size_t moves_ = 0;
};

}  // namespace

absl::Status MoveNodes(LevelWorkers& workers, const LevelGraph& graph,
                       NullModel null, double least_gain, Inertia inertia,
                       Random random, NodePartition& partition) {
  std::ranges::fill(partition.volumes.first(graph.size()), 0);
  size_t communities = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      workers.engine(),
      [&](size_t i, const Node& node) {
        partition.volumes[partition.community[i]] += Pack(node.volume);
        communities += static_cast<size_t>(partition.community[i]) == i ? 1 : 0;
      },
      graph.nodes()));
  bool is_busy = communities == graph.size();
  for (size_t sweep = 0; sweep < kMostSweeps; ++sweep) {
    partition.marked.Fill(graph.size(), is_busy);
    Mover mover(null, inertia, partition, /*marks=*/!is_busy, random.Bits());
    WEFT_RETURN_IF_ERROR(workers.Sweep(
        graph, Random(random.Bits()),
        [&](size_t node) { return partition.visit.Has(node); },
        Lookahead{[&](int32_t head) {
                    __builtin_prefetch(&partition.community[head]);
                  },
                  [&](int32_t head) {
                    __builtin_prefetch(
                        &partition.volumes[partition.community[head]]);
                  }},
        [&](auto&&... node) { return mover.Propose(node...); },
        [&](std::span<const Proposal> moves) {
          for (const Proposal& move : moves)
            partition.Prefetch(move.node, move.target);
          for (const Proposal& move : moves) mover.Commit(move);
        }));
    if (mover.gain() <= least_gain) break;
    is_busy = mover.moves() * kBusyNodesPerMove > graph.size();
    std::swap(partition.visit, partition.marked);
  }
  return absl::OkStatus();
}

}  // namespace weft
