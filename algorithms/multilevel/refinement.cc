#include "algorithms/multilevel/refinement.h"

#include <numeric>
#include <optional>

#include "algorithms/multilevel/best_target.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// A group has the number of its founder, which never leaves it.
class Grouper {
 public:
  Grouper(NullModel null, NodePartition& partition, uint64_t salt)
      : null_(null),
        community_(partition.community.data()),
        group_(partition.group.data()),
        volumes_(partition.volumes.data()),
        joined_(partition.marked),
        salt_(salt) {}

  bool IsAlone(size_t node) const { return !joined_.Has(node); }

  std::optional<Proposal> Propose(int32_t number, const Node& node,
                                  const LevelReader::List& arcs,
                                  HeadSums& sums) const {
    const int32_t own = community_[number];
    // Arcs that leave the community are put aside under the node's own number.
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        const int32_t group = group_[arc.head];
        add(number + (community_[arc.head] == own) * (group - number),
            arc.weight);
      });
    });
    const NodeModel model = null_.For(node.volume);
    BestTarget best(salt_ + number, kNoise);
    sums.Take([&](int32_t target, double weight) {
      best.Offer(
          target, weight,
          (target != number) * (weight - model.Expected(volumes_[target])));
    });
    if (!best.found()) return std::nullopt;
    return Proposal{number, best.target(), best.weight(), 0, node.volume};
  }

  // If the target was a lone node that has just joined another, this one
  // follows it. It neighbours that node, so the group stays connected.
  void Commit(const Proposal& move) {
    const int32_t target = group_[move.target];
    if (!IsAlone(move.node) ||
        move.weight < null_.For(move.volume).Expected(volumes_[target]))
      return;
    group_[move.node] = target;
    volumes_[target] += Pack(move.volume);
    joined_.Add(move.node);
    joined_.Add(target);
  }

 private:
  // Near-ties go differently in each cycle, so that each tries other groups.
  static constexpr double kNoise = 0.1;

  const NullModel null_;
  const int32_t* const community_;
  int32_t* const group_;
  Volumes* const volumes_;
  NodeSet& joined_;
  const uint64_t salt_;
};

// Numbers the groups in the order of their founders, and each community after
// its first group.
size_t NumberGroups(size_t nodes, NodePartition& partition) {
  // By old number: a group's new one in the low half of a word, and a
  // community's new one plus 1 in the high half.
  const std::span<uint64_t> numbers = partition.volumes.first(nodes);
  std::ranges::fill(numbers, 0);
  uint64_t count = 0;
  for (size_t node = 0; node < nodes; ++node) {
    if (static_cast<size_t>(partition.group[node]) != node) continue;
    numbers[node] |= count;
    uint64_t& of_community = numbers[partition.community[node]];
    if (of_community >> 32 == 0) of_community |= (count + 1) << 32;
    partition.community[count++] =
        static_cast<int32_t>((of_community >> 32) - 1);
  }
  for (int32_t& group : partition.group.first(nodes))
    group = static_cast<int32_t>(numbers[group]);
  return count;
}

}  // namespace

absl::StatusOr<size_t> RefineCommunities(LevelWorkers& workers,
                                         const LevelGraph& graph,
                                         NullModel null, Random random,
                                         NodePartition& partition) {
  WEFT_RETURN_IF_ERROR(MapRows(
      workers.engine(),
      [&](size_t i, const Node& node) {
        partition.group[i] = static_cast<int32_t>(i);
        partition.volumes[i] = Pack(node.volume);
      },
      graph.nodes()));
  partition.marked.Fill(graph.size(), false);
  Grouper grouper(null, partition, random.Bits());
  WEFT_RETURN_IF_ERROR(workers.Sweep(
      graph, random, [&](size_t node) { return grouper.IsAlone(node); },
      Lookahead{[&](int32_t head) {
                  __builtin_prefetch(&partition.community[head]);
                  __builtin_prefetch(&partition.group[head]);
                },
                [&](int32_t head) {
                  __builtin_prefetch(&partition.volumes[partition.group[head]]);
                }},
      [&](auto&&... node) { return grouper.Propose(node...); },
      [&](std::span<const Proposal> moves) {
        for (const Proposal& move : moves) {
          __builtin_prefetch(&partition.group[move.target]);
          __builtin_prefetch(&partition.volumes[move.target], 1);
        }
        for (const Proposal& move : moves) grouper.Commit(move);
      }));
  return NumberGroups(graph.size(), partition);
}

}  // namespace weft
