#include "engine/pass/connect.h"

#include <atomic>

#include "engine/pass/edges.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

// A union-find forest that many threads change at once. Only a root's entry
// needs care: any other leads to an ancestor, whichever thread has written it
// last.
class SharedForest {
 public:
  explicit SharedForest(int32_t* parents) : parents_(parents) {}

  int32_t Parent(int32_t vertex) const {
    return std::atomic_ref(parents_[vertex]).load(std::memory_order_relaxed);
  }

  void Join(int32_t a, int32_t b) const {
    int32_t low = a;
    int32_t high = b;
    do {
      low = Root(low);
      high = Root(high);
      if (low > high) std::swap(low, high);
    } while (low != high && !std::atomic_ref(parents_[high])
                                 .compare_exchange_strong(
                                     high, low, std::memory_order_relaxed));
    for (const int32_t vertex : {a, b}) {
      if (Parent(vertex) > low) SetParent(vertex, low);
    }
  }

 private:
  void SetParent(int32_t vertex, int32_t parent) const {
    std::atomic_ref(parents_[vertex]).store(parent, std::memory_order_relaxed);
  }

  int32_t Root(int32_t vertex) const {
    for (int32_t parent = Parent(vertex); parent != vertex;
         parent = Parent(vertex)) {
      const int32_t further = Parent(parent);
      if (further != parent) SetParent(vertex, further);
      vertex = further;
    }
    return vertex;
  }

  int32_t* parents_;
};

}  // namespace

absl::StatusOr<size_t> SplitIntoConnected(Engine& engine,
                                          PerSide<Labels>& labels) {
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, ConnectBytes(engine.store())));
  // A forest over the columns and then the rows, in which a parent is the lower
  // number. So the roots do not depend on the order of the edges.
  WEFT_ASSIGN_OR_RETURN(const auto parents, Buffer<int32_t>::Allocate(
                                                engine.workspace().ledger(),
                                                engine.store().vertices(),
                                                "finding connected clusters"));
  ForEachIndex(engine.workspace(), parents.size(), [&](size_t vertex) {
    parents[vertex] = static_cast<int32_t>(vertex);
  });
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
  WEFT_RETURN_IF_ERROR(MapEdges(
      engine, members,
      [forest = SharedForest(parents.data())](Member a, Member b, float) {
        // Nearly every edge fails this test. Testing for the cluster alone
        // would be a branch that the processor cannot predict.
        if ((((a.cluster == b.cluster) | ((a.cluster | b.cluster) == kLeaf)) &
             (forest.Parent(a.vertex) != forest.Parent(b.vertex))) != 0)
          forest.Join(a.vertex, b.vertex);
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
