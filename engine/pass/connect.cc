#include "engine/pass/connect.h"

#include <numeric>

#include "engine/pass/edges.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"

namespace weft {

absl::StatusOr<size_t> SplitIntoConnected(Engine& engine,
                                          PerSide<Labels>& labels) {
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, ConnectBytes(engine.store())));
  // A forest over the columns and then the rows, in which a parent is the lower
  // number. So the roots do not depend on the order of the edges.
  WEFT_ASSIGN_OR_RETURN(const auto parents, Buffer<int32_t>::Allocate(
                                                engine.workspace().ledger(),
                                                engine.store().vertices(),
                                                "finding connected clusters"));
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](int32_t vertex) {
    while (parents[vertex] != vertex)
      vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };

  constexpr int32_t kLeaf = -1;
  struct Member {
    int32_t vertex;
    int32_t cluster;
  };
  const Side columns = engine.store().column_side();
  PerSide<size_t> first;
  first[Other(columns)] = engine.vertices(columns);
  PerSide<TallVector<Member>> members;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(members[side], TallVector<Member>::Create(
                                             engine, engine.vertices(side)));
    WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
    // These match no cluster of the other side.
    const int32_t alone = side == Side::kLeft ? INT32_MAX : INT32_MAX - 1;
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t vertex, Member& member, int32_t label, uint32_t count) {
          member = {static_cast<int32_t>(first[side] + vertex),
                    count == 1            ? kLeaf
                    : label == kNoCluster ? alone
                                          : label};
        },
        members[side], std::as_const(labels[side]), counts));
  }
  WEFT_RETURN_IF_ERROR(
      ScanEdges(engine, members, [&](Member a, Member b, float) {
        // Nearly every edge fails this test. Testing for the cluster alone
        // would be a branch that the processor cannot predict.
        if ((((a.cluster == b.cluster) | ((a.cluster | b.cluster) == kLeaf)) &
             (parents[a.vertex] != parents[b.vertex])) == 0)
          return;
        const int32_t one = root(a.vertex);
        const int32_t other = root(b.vertex);
        parents[a.vertex] = parents[b.vertex] = parents[std::max(one, other)] =
            std::min(one, other);
      }));

  // A parent comes before its children, so it has its label by their turn.
  int32_t count = 0;
  for (int32_t vertex = 0; vertex < std::ssize(parents); ++vertex)
    parents[vertex] =
        parents[vertex] == vertex ? count++ : parents[parents[vertex]];
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(
        labels[side].Set(0, {&parents[first[side]], engine.vertices(side)}));
  return count;
}

}  // namespace weft
