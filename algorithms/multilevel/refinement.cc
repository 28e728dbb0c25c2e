#include "algorithms/multilevel/refinement.h"

#include <algorithm>
#include <optional>

#include "algorithms/multilevel/best_target.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// While groups form, a founder's own entry has this bit once another node has
// joined it.
constexpr int32_t kIsJoined = INT32_MIN;

int32_t FounderIn(int32_t entry) { return entry & ~kIsJoined; }

// A group has the number of its founder, which never leaves it.
class Grouper {
 public:
  Grouper(NullModel null, std::span<const int32_t> communities,
          std::span<int32_t> groups, std::span<Volumes> volumes, uint64_t salt)
      : null_(null),
        community_(communities.data()),
        group_(groups.data()),
        volumes_(volumes.data()),
        salt_(salt) {}

  bool IsAlone(size_t node) const {
    return group_[node] == static_cast<int32_t>(node);
  }

  std::optional<Proposal> Propose(int32_t number, const Node& node,
                                  const LevelReader::List& arcs,
                                  HeadSums& sums) const {
    const int32_t own = community_[number];
    // Arcs that leave the community are put aside under the node's own number.
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        const int32_t group = FounderIn(group_[arc.head]);
        add(number + ZeroUnless(community_[arc.head] == own, group - number),
            arc.weight);
      });
    });
    const NodeModel model = null_.For(node.volume);
    BestTarget best(salt_ + number, kNoise);
    sums.Take([&](int32_t target, double weight) {
      best.Offer(target, weight,
                 ZeroUnless(target != number,
                            weight - model.Expected(volumes_[target])));
    });
    if (!best.found()) return std::nullopt;
    return Proposal{number, best.target(), best.weight(), 0, node.volume};
  }

  // If the target was a lone node that has just joined another, this one
  // follows it. It neighbours that node, so the group stays connected.
  void Commit(const Proposal& move) {
    const int32_t target = FounderIn(group_[move.target]);
    if (!IsAlone(move.node) ||
        move.weight < null_.For(move.volume).Expected(volumes_[target]))
      return;
    group_[move.node] = target;
    volumes_[target] += Pack(move.volume);
    group_[target] = target | kIsJoined;
  }

 private:
  // Near-ties go differently in each cycle, so that each tries other groups.
  static constexpr double kNoise = 0.1;

  const NullModel null_;
  const int32_t* const community_;
  int32_t* const group_;
  Volumes* const volumes_;
  const uint64_t salt_;
};

// For each node, the founder of its group.
absl::StatusOr<NodeLabels> FormGroups(LevelWorkers& workers,
                                      const LevelGraph& graph, NullModel null,
                                      Random random,
                                      std::span<const int32_t> communities) {
  Engine& engine = workers.engine();
  WEFT_ASSIGN_OR_RETURN(NodeLabels groups,
                        NewNodeArray<int32_t>(engine, graph.size()));
  WEFT_ASSIGN_OR_RETURN(const auto volumes,
                        NewNodeArray<Volumes>(engine, graph.size()));
  WEFT_RETURN_IF_ERROR(graph.MapChunks(
      engine.workspace(), [&](Range numbers, const PackedNodes& nodes) {
        for (size_t i = numbers.begin; i < numbers.end; ++i) {
          groups[i] = static_cast<int32_t>(i);
          volumes[i] = Pack(nodes[i - numbers.begin].volume);
        }
      }));

  Grouper grouper(null, communities, groups, volumes, random.Bits());
  WEFT_RETURN_IF_ERROR(workers.Sweep(
      graph, random, [&](size_t node) { return grouper.IsAlone(node); },
      Lookahead{[&](int32_t head) {
                  __builtin_prefetch(&communities[head]);
                  __builtin_prefetch(&groups[head]);
                },
                [&](int32_t head) {
                  __builtin_prefetch(&volumes[FounderIn(groups[head])]);
                }},
      [&](auto&&... node) { return grouper.Propose(node...); },
      [&](std::span<const Proposal> moves) {
        for (const Proposal& move : moves) {
          __builtin_prefetch(&groups[move.target]);
          __builtin_prefetch(&volumes[move.target], 1);
        }
        for (const Proposal& move : moves) grouper.Commit(move);
      },
      /*apart=*/communities));
  ForEachNode(engine, groups.size(),
              [&](int32_t node) { groups[node] = FounderIn(groups[node]); });
  return groups;
}

// Numbers the groups in the order of their `founders`, and each community after
// its first group.
absl::StatusOr<NodeGroups> NumberGroups(Engine& engine, NodeLabels founders,
                                        NodeLabels communities) {
  // For the group and the community that are named after a node.
  struct NewNumbers {
    int32_t group;
    int32_t community;
  };
  WEFT_ASSIGN_OR_RETURN(auto numbers,
                        NewNodeArray<NewNumbers>(engine, founders.size()));
  const size_t nodes = founders.size();
  ForEachNode(engine, nodes,
              [&](int32_t node) { numbers[node].community = INT32_MAX; });
  const auto is_founder = [&](int32_t node) { return founders[node] == node; };
  const int32_t count =
      NumberNodes(engine, nodes, is_founder, [&](int32_t node, int32_t group) {
        numbers[node].group = group;
        LowerTo(numbers[communities[node]].community, group);
      });
  // Only a founder keeps its community, and hands it to its group.
  ForEachNode(engine, nodes, [&](int32_t node) {
    communities[node] =
        is_founder(node) ? numbers[communities[node]].community : kNoCluster;
    founders[node] = numbers[founders[node]].group;
  });
  numbers = {};

  WEFT_ASSIGN_OR_RETURN(NodeLabels of_groups,
                        NewNodeArray<int32_t>(engine, count));
  ForEachNode(engine, nodes, [&](int32_t node) {
    if (communities[node] != kNoCluster)
      of_groups[founders[node]] = communities[node];
  });
  return NodeGroups{std::move(founders), std::move(of_groups)};
}

}  // namespace

absl::StatusOr<NodeGroups> RefineCommunities(LevelWorkers& workers,
                                             const LevelGraph& graph,
                                             NullModel null, Random random,
                                             NodeLabels communities) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels founders,
                        FormGroups(workers, graph, null, random, communities));
  return NumberGroups(workers.engine(), std::move(founders),
                      std::move(communities));
}

}  // namespace weft
