#include <set>

#include "algorithms/run/cluster.h"
#include "algorithms/run/methods.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

using testing::ElementsAre;
using LabelsById = std::map<std::string, int32_t>;

// Left ids are `name`0, `name`1 and so on.
void AddBiclique(Graph& graph, const std::string& name, int left, int right,
                 float weight = 1) {
  for (int i = 0; i < left * right; ++i)
    graph[{name + std::to_string(i / right),
           name + std::to_string(i % right)}] = weight;
}

class AwkwardGraph : public testing::TestWithParam<std::string> {
 protected:
  absl::StatusOr<PerSide<LabelsById>> Run(const Graph& graph, size_t k,
                                          Side side = Side::kLeft) {
    const Stored stored(graph);
    const ClusterOptions options = {GetParam(), k, side};
    WEFT_ASSIGN_OR_RETURN(
        const Plan plan,
        PlanClustering(*stored.workspace, stored.store, options, {&k, 1}));
    Engine engine = Must(Engine::Create(*stored.workspace, stored.store, plan));
    PerSide<LabelsById> named;
    const auto name = [&](const ClusterRun& run) {
      EXPECT_TRUE(
          std::isfinite(run.description.value().modularity.value_or(0)));
      for (const Side each : kSides) {
        const std::vector<int32_t> labels =
            ToVector(run.clustering.labels[each]);
        for (size_t i = 0; const std::string& id : stored.Ids(each))
          named[each][id] = labels[i++];
      }
      return absl::OkStatus();
    };
    WEFT_RETURN_IF_ERROR(Cluster(engine, options, {&k, 1}, nullptr, name));
    notices_ = stored.workspace->progress().Notices();
    return named;
  }

  // The labels of the ids that start with `name`.
  static std::set<int32_t> Of(const LabelsById& labels,
                              const std::string& name = "") {
    std::set<int32_t> found;
    for (const auto& [id, label] : labels) {
      if (id.starts_with(name)) found.insert(label);
    }
    return found;
  }

  std::vector<std::string> notices_;
};

TEST_P(AwkwardGraph, OneEdge) {
  const Graph graph = {{{"a", "b"}, 1}};
  EXPECT_EQ(Must(Run(graph, 1)).right, (LabelsById{{"b", 0}}));
  EXPECT_THAT(Run(graph, 2), IsUsageError("only 1 vertex"));
}

TEST_P(AwkwardGraph, AStarAndIdenticalRowsStillFillEveryCluster) {
  for (const int right : {1, 6}) {
    Graph graph;
    AddBiclique(graph, "a", 9, right);
    EXPECT_THAT(Of(Must(Run(graph, 3)).left), ElementsAre(0, 1, 2));
    EXPECT_EQ(Of(Must(Run(graph, 9)).left).size(), 9);
    EXPECT_EQ(Of(Must(Run(graph, right, Side::kRight)).right).size(), right);
  }
}

TEST_P(AwkwardGraph, WeightsFromTinyToHuge) {
  for (const auto& [light, heavy] : {std::pair(1e-20F, 1e-20F),
                                     {1e20F, 1e20F},
                                     {1e-20F, 1e20F},
                                     {1e-29F, 1e29F}}) {
    Graph graph;
    AddBiclique(graph, "a", 12, 8, light);
    AddBiclique(graph, "b", 10, 8, heavy);
    graph[{"a0", "b0"}] = light;
    const PerSide<LabelsById> labels = Must(Run(graph, 2));
    EXPECT_THAT(Of(labels.left, "a"), ElementsAre(0)) << light << " " << heavy;
    EXPECT_THAT(Of(labels.left, "b"), ElementsAre(1)) << light << " " << heavy;
    EXPECT_THAT(Of(labels.right, "a"), ElementsAre(0)) << light << " " << heavy;
  }
}

TEST_P(AwkwardGraph, KComponentsOfComparableSizeAreTheClusters) {
  Graph graph;
  AddBiclique(graph, "a", 10, 9);
  AddBiclique(graph, "b", 5, 5);
  AddBiclique(graph, "c", 3, 3);
  const PerSide<LabelsById> labels = Must(Run(graph, 3));
  for (const Side side : kSides) {
    EXPECT_THAT((std::array{Of(labels[side], "a"), Of(labels[side], "b"),
                            Of(labels[side], "c")}),
                ElementsAre(ElementsAre(0), ElementsAre(1), ElementsAre(2)));
  }
}

TEST_P(AwkwardGraph, MoreComponentsThanClustersAreSharedOutWhole) {
  Graph graph;
  for (const char name : std::string("abcdef"))
    AddBiclique(graph, {name}, 3, 2);
  const LabelsById labels = Must(Run(graph, 3)).left;
  EXPECT_THAT(Of(labels), ElementsAre(0, 1, 2));
  for (const char name : std::string("abcdef"))
    EXPECT_EQ(Of(labels, {name}).size(), 1);
}

TEST_P(AwkwardGraph, SmallComponentsAreSetAsideAndCounted) {
  Graph graph;
  AddBiclique(graph, "a", 12, 8);
  AddBiclique(graph, "b", 10, 8);
  graph[{"a0", "b0"}] = 1;
  for (int i = 0; i < 50; ++i)
    AddBiclique(graph, "pair" + std::to_string(i), 1, 1);
  const PerSide<LabelsById> labels = Must(Run(graph, 2));
  for (const Side side : kSides) {
    EXPECT_THAT(
        (std::array{Of(labels[side], "a"), Of(labels[side], "b"),
                    Of(labels[side], "pair")}),
        ElementsAre(ElementsAre(0), ElementsAre(1), ElementsAre(kNoCluster)));
  }
  EXPECT_THAT(notices_,
              testing::Contains(testing::HasSubstr("50 small components")));
}

INSTANTIATE_TEST_SUITE_P(Methods, AwkwardGraph,
                         testing::Values("auto", "hope", "hope-fnem",
                                         "hope-snem", "sre"));

}  // namespace
}  // namespace weft
