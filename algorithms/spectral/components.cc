#include "algorithms/spectral/components.h"

#include <algorithm>
#include <functional>
#include <queue>

#include "absl/container/btree_map.h"

#include "algorithms/labels/labels.h"
#include "engine/tall/rows.h"
#include "io/memory/paged_array.h"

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

// The most by which the edges of two clusters may differ, for a component to
// count as one.
constexpr uint64_t kComparable = 10;

// Entry i stands for the components that are at least as large as the i-th
// largest size.
absl::StatusOr<std::vector<LargeComponents>> ByFallingSize(const Store& store) {
  absl::btree_map<uint64_t, LargeComponents, std::greater<>> of_size;
  WEFT_RETURN_IF_ERROR(
      ForEachComponent(store, [&](size_t, const ComponentRecord& component) {
        LargeComponents& alike = of_size[component.edges];
        ++alike.count;
        for (const Side side : kSides) {
          alike.vertices[side] += component.vertices[side];
          alike.fewest_vertices[side] = std::min<uint64_t>(
              alike.fewest_vertices[side], component.vertices[side]);
        }
      }));
  std::vector<LargeComponents> sets;
  for (LargeComponents all; const auto& [edges, alike] : of_size) {
    all.fewest_edges = edges;
    all.count += alike.count;
    all.edges += alike.count * edges;
    for (const Side side : kSides) {
      all.vertices[side] += alike.vertices[side];
      all.fewest_vertices[side] =
          std::min(all.fewest_vertices[side], alike.fewest_vertices[side]);
    }
    sets.push_back(all);
  }
  return sets;
}

// Whether the components of `sets.back()` can form `k` clusters, none of which
// is too large beside the smallest component.
bool AreComparable(std::span<const LargeComponents> sets, size_t k) {
  const uint64_t most_edges = kComparable * sets.back().fewest_edges;
  if (sets.front().fewest_edges <= most_edges) return true;
  uint64_t clusters = 0;
  for (uint64_t counted = 0; const LargeComponents& set : sets) {
    clusters += (set.count - counted) * CeilDiv(set.fewest_edges, most_edges);
    counted = set.count;
  }
  return clusters <= k;
}

}  // namespace

absl::StatusOr<LargeComponents> FindLargeComponents(const Store& store,
                                                    Side side, size_t k,
                                                    bool k_is_given) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<LargeComponents> sets,
                        ByFallingSize(store));
  size_t kept = 1;
  while (kept < sets.size() &&
         (AreComparable(std::span(sets).first(kept + 1), k) ||
          (k_is_given && sets[kept - 1].vertices[side] < k)))
    ++kept;
  return sets[kept - 1];
}

absl::StatusOr<Components> FindComponents(Engine& engine, Side side, size_t k,
                                          bool k_is_given) {
  const Store& store = engine.store();
  const uint64_t count = store.manifest().components;
  WEFT_ASSIGN_OR_RETURN(const LargeComponents large,
                        FindLargeComponents(store, side, k, k_is_given));
  Components result = {.large = large,
                       .are_the_clusters = k_is_given && large.count >= k};
  // A vertex without edges, which only a view has, is in no component.
  if (count == 1 &&
      large.vertices.left + large.vertices.right == store.vertices()) {
    WEFT_ASSIGN_OR_RETURN(result.labels, AllVertices(engine));
    return result;
  }

  WEFT_ASSIGN_OR_RETURN(
      auto label_of, PagedArray<int32_t>::Create(engine.workspace(), count,
                                                 engine.plan().work_bytes / 2,
                                                 Access::kScattered));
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
    WEFT_ASSIGN_OR_RETURN(result.labels[each],
                          MapVertices(
                              engine, each,
                              [&](const VertexRecord& vertex) {
                                return vertex.component < count
                                           ? label_of.Get(vertex.component)
                                           : kNoCluster;
                              },
                              /*in_order=*/label_of.is_paged()));
  }
  WEFT_RETURN_IF_ERROR(label_of.status());
  return result;
}

absl::StatusOr<Components> SurveyComponents(Engine& engine, Side side, size_t k,
                                            bool k_is_given) {
  WEFT_ASSIGN_OR_RETURN(Components result,
                        FindComponents(engine, side, k, k_is_given));
  const Store& store = engine.store();
  const uint64_t count = store.manifest().components;
  const LargeComponents& large = result.large;
  if (large.count < count) {
    engine.Notice(
        absl::StrFormat("set aside %s, with %s in all; their %d left and %d "
                        "right vertices get cluster -1",
                        Counted(count - large.count, "small component"),
                        Counted(store.manifest().edges - large.edges, "edge"),
                        store.vertices(Side::kLeft) - large.vertices.left,
                        store.vertices(Side::kRight) - large.vertices.right));
  }
  if (result.are_the_clusters && k > 1) {
    engine.Notice(
        absl::StrFormat("the graph falls into %d components, so the clusters "
                        "are made of whole components",
                        large.count));
  }
  return result;
}

}  // namespace weft
