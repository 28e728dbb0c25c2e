#include "algorithms/components.h"

#include <algorithm>
#include <functional>
#include <queue>

#include "engine/rows.h"
#include "io/system/paged_array.h"

namespace weft {
namespace {

absl::Status ForEachComponent(
    const Store& store,
    absl::FunctionRef<void(size_t, const ComponentRecord&)> visit) {
  RecordReader records = store.Records(kComponentsFile);
  for (size_t i = 0; i < store.manifest().components; ++i) {
    ComponentRecord component{};
    WEFT_RETURN_IF_ERROR(records.Read(component));
    visit(i, component);
  }
  return absl::OkStatus();
}

// The components that are not small.
struct Large {
  uint64_t fewest_edges = 0;
  uint64_t count = 0;
  PerSide<uint64_t> vertices;
};

absl::StatusOr<Large> FindLarge(const Store& store, Side side, size_t k,
                                bool k_is_given) {
  const Large all = {0, store.manifest().components, store.manifest().vertices};
  if (k_is_given && all.count == k) return all;
  Large large;
  WEFT_RETURN_IF_ERROR(
      ForEachComponent(store, [&](size_t, const ComponentRecord& component) {
        large.fewest_edges =
            std::max(large.fewest_edges, CeilDiv(component.edges, 10 * k));
      }));
  WEFT_RETURN_IF_ERROR(
      ForEachComponent(store, [&](size_t, const ComponentRecord& component) {
        if (component.edges < large.fewest_edges) return;
        ++large.count;
        for (const Side each : kSides)
          large.vertices[each] += component.vertices[each];
      }));
  return k_is_given && large.vertices[side] < k ? all : large;
}

}  // namespace

absl::StatusOr<Components> SurveyComponents(Engine& engine, Side side, size_t k,
                                            bool k_is_given) {
  const Store& store = engine.store();
  const uint64_t count = store.manifest().components;
  WEFT_ASSIGN_OR_RETURN(const Large large,
                        FindLarge(store, side, k, k_is_given));
  Components result = {.are_the_clusters = k_is_given && large.count >= k};
  if (large.count < count) {
    engine.Notice(absl::StrFormat(
        "set aside %s of under %d edges; their %d left and %d right vertices "
        "get cluster -1",
        Counted(count - large.count, "small component"), large.fewest_edges,
        store.vertices(Side::kLeft) - large.vertices.left,
        store.vertices(Side::kRight) - large.vertices.right));
  }
  if (result.are_the_clusters && k > 1) {
    engine.Notice(
        absl::StrFormat("the graph falls into %d components, so the clusters "
                        "are made of whole components",
                        large.count));
  }

  WEFT_ASSIGN_OR_RETURN(
      auto label_of, PagedArray<int32_t>::Create(engine.workspace(), count,
                                                 engine.plan().work_bytes / 2));
  using Load = std::pair<uint64_t, int32_t>;
  std::priority_queue<Load, std::vector<Load>, std::greater<>> lightest;
  for (size_t cluster = 0; cluster < (result.are_the_clusters ? k : 1);
       ++cluster)
    lightest.emplace(0, cluster);
  WEFT_RETURN_IF_ERROR(
      ForEachComponent(store, [&](size_t i, const ComponentRecord& component) {
        label_of.Mutable(i) = kNoCluster;
        if (component.edges < large.fewest_edges) return;
        const auto [vertices, cluster] = lightest.top();
        lightest.pop();
        lightest.emplace(vertices + component.vertices[side],
                         label_of.Mutable(i) = cluster);
      }));
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        result.labels[each],
        MapVertices(engine, each, [&](const VertexRecord& vertex) {
          return vertex.component < count ? label_of.Get(vertex.component)
                                          : kNoCluster;
        }));
  }
  WEFT_RETURN_IF_ERROR(label_of.status());
  return result;
}

}  // namespace weft
