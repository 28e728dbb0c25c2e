#include "engine/lists/tally.h"

#include "engine/lists/terms.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/vertices.h"
#include "io/store/block_reader.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

// An engine that has only `spare` bytes beside what its plan needs.
Engine TightEngine(const Stored& stored, uint64_t spare, Reservation& taken) {
  MemoryLedger& ledger = stored.workspace->ledger();
  const Demand demand = {.width = 64, .buffer_bytes = kMiB};
  const Plan roomy = Must(MakePlan(*stored.workspace, stored.store, demand));
  taken = Must(
      ledger.Reserve(ledger.budget() - roomy.least_bytes - spare, "the test"));
  return Must(
      Engine::Create(*stored.workspace, stored.store,
                     Must(MakePlan(*stored.workspace, stored.store, demand))));
}

Labels RandomLabels(Engine& engine, Random& random, Side side, size_t k) {
  std::vector<int32_t> values(engine.vertices(side));
  for (int32_t& value : values)
    value = static_cast<int32_t>(random.Below(k + 1)) - 1;
  Labels labels = Must(Labels::Create(engine, values.size()));
  Must(labels.Set(0, values));
  return labels;
}

using Weights = std::map<std::pair<size_t, int32_t>, float>;

Weights Tallied(Engine& engine, Side side, const Labels& labels, size_t k) {
  Weights weights;
  const Labels numbers = Must(VertexNumbers(engine, Other(side)));
  Must(Must(NeighbourLabels::Tally(engine, side, labels, k))
           .Reduce(
               engine, Weights(),
               [](Weights& part, std::span<const Arc> arcs, int32_t vertex) {
                 EXPECT_TRUE(std::ranges::is_sorted(arcs, {}, &Arc::head));
                 for (const Arc arc : arcs)
                   part[{vertex, arc.head}] = arc.weight;
               },
               [&](Weights& part) { weights.merge(part); }, numbers));
  return weights;
}

TEST(NeighbourLabels, AgreeWithADenseCountForFewClustersAndForMany) {
  Random random(11);
  const Stored stored(RandomGraph(random, 300, 200, 3000));
  Engine engine = MakeEngine(stored, 64);
  for (const Side side : kSides) {
    const Matrix a =
        side == Side::kLeft ? Adjacency(stored) : Adjacency(stored).transpose();
    for (const size_t k : {1, 64, 65, 100'000}) {
      const Labels labels = RandomLabels(engine, random, side, k);
      Weights expected;
      for (Eigen::Index from = 0; const int32_t label : ToVector(labels)) {
        for (Eigen::Index to = 0; to < a.cols() && label != kNoCluster; ++to) {
          if (a(from, to) > 0)
            expected[{to, label}] += static_cast<float>(a(from, to));
        }
        ++from;
      }
      EXPECT_EQ(Tallied(engine, side, labels, k), expected) << k;
    }
  }
}

// Lists of any length, and the same terms as dense matrices.
struct RandomTerms {
  RandomTerms(Engine& engine, Random& random, Side side, size_t k)
      : outside(
            Matrix::Zero(Eigen::Index(engine.vertices(side)), Eigen::Index(k))),
        inside(outside) {
    std::vector<uint32_t> counts(outside.rows());
    std::vector<Term> terms;
    for (Eigen::Index vertex = 0; vertex < outside.rows(); ++vertex) {
      const uint64_t one_in = vertex % 2 == 0 ? 2 : 40;
      for (int32_t c = 0; c < outside.cols(); ++c) {
        if (random.Below(one_in) > 0) continue;
        // Small whole numbers add up exactly, and often tie.
        const Term term = {c, static_cast<uint16_t>(random.Below(4)),
                           static_cast<uint16_t>(random.Below(5))};
        outside(vertex, c) = term.outside;
        inside(vertex, c) = term.inside;
        terms.push_back(term);
        ++counts[vertex];
      }
    }
    lists = {k, Must(TallVector<uint32_t>::Create(engine, counts.size())),
             Must(TallVector<Term>::Create(engine, terms.size()))};
    Must(lists.counts.Set(0, counts));
    Must(lists.terms.Set(0, terms));
  }

  // `edges` has a row for each vertex that is scored.
  std::vector<int32_t> BestClusters(const Matrix& edges,
                                    std::vector<int32_t> labels) const {
    Matrix scores = Matrix::Zero(edges.rows(), outside.cols());
    for (Eigen::Index i = 0; i < edges.rows(); ++i) {
      for (Eigen::Index j = 0; j < edges.cols(); ++j) {
        if (edges(i, j) != 0) scores.row(i) += edges(i, j) * outside.row(j);
      }
    }
    for (Eigen::Index row = 0; int32_t & label : labels) {
      const double staying =
          label == kNoCluster
              ? 0
              : scores(row, label) = 2 * edges.row(row).dot(inside.col(label));
      int32_t best = 0;
      if (scores.row(row++).maxCoeff(&best) > staying) label = best;
    }
    return labels;
  }

  Matrix outside;
  Matrix inside;
  TermLists lists;
};

TEST(TermScorer, AgreesWithADenseProductInAnyMemoryOnEverySimdTarget) {
  Random random(12);
  const Stored stored(RandomGraph(random, 1100, 700, 4000));
  const Matrix edges = (Adjacency(stored).array() > 0).cast<double>();
  for (const Side side : kSides) {
    // In the least memory, the terms of 1,500 clusters take several runs.
    for (const size_t k : {1, 33, kSanitized ? 100 : 1500}) {
      Reservation taken;
      Engine engine = TightEngine(stored, 0, taken);
      const RandomTerms terms(engine, random, Other(side), k);
      const Labels own = RandomLabels(engine, random, side, k);
      const std::vector<int32_t> expected = terms.BestClusters(
          side == Side::kLeft ? edges : edges.transpose(), ToVector(own));
      const TermScorer scorer =
          Must(TermScorer::Create(engine, side, Binary()));
      const auto check = [&] {
        EXPECT_EQ(ToVector(Must(ClustersOf(
                      engine, Must(scorer.BestClusters(engine, terms.lists, own,
                                                       /*inertia=*/1))))),
                  expected)
            << k;
      };
      check();
      taken = {};
      OnEverySimdTarget(check);
    }
  }
}

// The first columns are summed as they come, and the others are sorted. In the
// tight budget, the hub's list comes in parts.
TEST(EdgeLists, SumsAgreeWithATallyInAnyBudget) {
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { for (i = 0; i < 90000; i++) print i, "hub\n" i, i % 2100, 2 "\n" i, "x" i % 80000 "\nall x" i % 80000 }' | awk '{ print $1, $2, 1 + NR % 3 }' > edges)");
  const Stored stored({{box.Path("edges")}}, {.memory = 256 * kMiB});
  for (const auto& [k, spare] :
       {std::pair(5, 128 * kMiB), {5, kMiB}, {3000, kMiB}}) {
    for (const Side side : kSides) {
      Reservation taken;
      Engine engine = TightEngine(stored, spare, taken);
      Random random(k);
      const Labels labels = RandomLabels(engine, random, Other(side), k);
      Weights sums;
      size_t next = 0;
      const auto take = [&](const ArcLists& lists, size_t) {
        EXPECT_EQ(lists.keys.begin, std::exchange(next, lists.keys.end));
        for (size_t vertex = lists.keys.begin; vertex < lists.keys.end;
             ++vertex) {
          for (const Arc arc : lists[vertex]) {
            if (arc.head != kNoCluster) sums[{vertex, arc.head}] = arc.weight;
          }
        }
        return absl::OkStatus();
      };
      Must(Must(EdgeLists::Create(engine, side))
               .VisitSums(labels, {static_cast<size_t>(k)},
                          {.prepare = [](const ArcLists&,
                                         size_t) { return absl::OkStatus(); },
                           .take = take}));

      std::vector<int32_t> heads(labels.rows());
      Must(labels.Get(0, heads));
      Weights expected;
      BlockReader reader =
          Must(BlockReader::Create(stored.store, stored.workspace->ledger()));
      for (const BlockRecord& block : stored.store.blocks()) {
        Must(reader.ReadEdges(block,
                              [&](uint32_t own, uint32_t other, float weight) {
                                if (side != stored.store.row_side())
                                  std::swap(own, other);
                                if (heads[other] != kNoCluster)
                                  expected[{own, heads[other]}] += weight;
                                return absl::OkStatus();
                              }));
      }
      EXPECT_TRUE(sums == expected) << k << SideName(side);
    }
  }
}

TEST(GroupEdges, ListsAreTheSameWhenAHubSpansSeveralWindows) {
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { for (i = 0; i < 250000; i++) print i, "hub\n" i, i % 40000, 2 }' | awk '{ print $1, $2, 1 + NR % 3 }' > edges)");
  const auto lists = [&](Side side, uint64_t spare) {
    const Stored stored({{box.Path("edges")}}, {.memory = 256 * kMiB});
    Reservation taken;
    Engine engine = TightEngine(stored, spare, taken);
    Labels numbers = Must(Labels::Create(engine, engine.vertices(Other(side))));
    Must(MapRows(
        engine,
        [](size_t vertex, int32_t& number) {
          number = static_cast<int32_t>(vertex);
        },
        numbers));
    std::vector<std::pair<int32_t, float>> arcs;
    const TallVector<Arc> grouped =
        Must(GroupEdges(engine, side, numbers)).arcs;
    EXPECT_EQ(grouped.spilled(), spare == 0);
    Must(ScanRows(
        engine,
        [&](size_t, Arc arc) { arcs.emplace_back(arc.head, arc.weight); },
        grouped));
    return arcs;
  };
  for (const Side side : kSides) {
    const auto roomy = lists(side, 128 * kMiB);
    ASSERT_EQ(roomy.size(), 500'000);
    // The hub is column 0, and every row's first neighbour.
    EXPECT_EQ(roomy[249'998].first, side == Side::kLeft ? 0 : 249'998);
    EXPECT_TRUE(lists(side, 0) == roomy);
  }
}

}  // namespace

}  // namespace weft
