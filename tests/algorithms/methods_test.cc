// pcv, brim, sre and auto's extras, on graphs with known answers.

#include "algorithms/auto/consensus.h"
#include "algorithms/brim/k_search.h"
#include "algorithms/brim/modularity_matrix.h"
#include "algorithms/pcv/densities.h"
#include "algorithms/spectral/components.h"
#include "engine/pass/reweigh.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

using testing::HasSubstr;

TEST(Consensus, OutvotesOneBadCandidateWhateverTheNumbering) {
  const Stored stored(Graph{{{"a", "x"}, 1}});
  Engine engine = MakeEngine(stored, 1);
  const Labelling agreed = *Consensus(engine,
                                      {{0, 1, 0, 1, 0, 1},
                                       {0, 0, 0, 1, 1, 1},
                                       {1, 1, 1, 0, 0, 0},
                                       {0, 0, 1, 1, 1, 1}},
                                      2);
  EXPECT_THAT(agreed, testing::AnyOf(Labelling{0, 0, 0, 1, 1, 1},
                                     Labelling{1, 1, 1, 0, 0, 0}));
}

TEST(Reweigh, DampsAroundTheMedianOnEverySimdTarget) {
  const Stored stored(
      Graph{{{"a", "x"}, 2}, {{"a", "y"}, 4}, {{"b", "x"}, 900}});
  Engine engine = MakeEngine(stored, 1);
  OnEverySimdTarget([&] {
    // Several whole vectors, and a part of one.
    std::vector<float> plain(99);
    for (size_t i = 0; i < plain.size(); ++i)
      plain[i] = static_cast<float>(i + 1) / 4;
    std::vector<float> damped = plain;
    ReweighBy(Must(Damped(engine)))(damped);
    for (size_t i = 0; i < plain.size(); ++i)
      EXPECT_NEAR(damped[i], std::log2(1 + plain[i] / 4), 1e-6) << i;
  });
}

TEST(ModularityMatrix, HasTheSingularVectorsOfTheDenseOne) {
  Random random(6);
  const Stored stored(RandomGraph(random, 50, 30, 400));
  const Matrix a = Adjacency(stored);
  const DenseSvd exact =
      ExactSvd(a - a.rowwise().sum() * a.colwise().sum() / a.sum());
  Engine engine = MakeEngine(stored, 16);
  const ModularityMatrix matrix = Must(ModularityMatrix::Create(
      engine, Must(SurveyComponents(engine, Side::kLeft, 2)).labels));
  for (const Side side : kSides) {
    const SingularVectors svd = Must(TruncatedSvd(
        engine, matrix, side, {.rank = 4, .power_iterations = 30}));
    EXPECT_TRUE(
        (ToDense(svd.vectors).transpose() * exact.vectors[side].leftCols(4))
            .cwiseAbs()
            .isIdentity(1e-3));
  }
}

TEST(Pcv, ThetaIsAHalfWhenPAndQMirrorEachOther) {
  EXPECT_NEAR((Densities{0.8, 0.2}.Theta()), 0.5, 1e-12);
}

class Methods : public testing::Test {
 protected:
  double Score(const std::string& arguments, const std::string& key) const {
    return JsonNumber(box_.Output("weft evaluate --json " + arguments), key);
  }

  Sandbox box_;
};

TEST_F(Methods, PcvRecoversTinyRightClusters) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  for (const auto& [p, flags, least] :
       {std::tuple("0.4", "--p 0.4 --q 0.03", 0.98),
        {"0.4", "", 0.98},
        {"0.3", "--p 0.3 --q 0.03", 0.8}}) {
    double sum = 0;
    for (int seed = 0; seed < 10; ++seed) {
      box_.Output(absl::StrFormat(
          "weft generate blocks --p %s --seed %d --right-truth truth --force | "
          "weft cluster - -k 8 --method pcv %s -o r --force",
          p, seed, flags));
      sum += Score("r/right.tsv --truth truth", "jaccard");
    }
    EXPECT_GE(sum / 10, least) << p << " " << flags;
  }
}

TEST_F(Methods, PcvOverlapsAndDropsSmallClusters) {
  box_.Write(
      "edges",
      "a x\na y\nb x\nb y\nc x\nc y\nd y\nd z\ne y\ne z\nf z\nf u\nf v\nf w\n");
  box_.Output(
      "weft cluster edges -k 3 --method pcv --theta 1 --min-size 2 -o r");
  EXPECT_EQ(box_.Read("r/left.tsv"),
            "id\tcluster\na\t0\nb\t0\nc\t0\nd\t1\ne\t1\nf\t-1\n");
  EXPECT_EQ(box_.Read("r/right.tsv"),
            "id\tcluster\nu\t-1\nv\t-1\nw\t-1\nx\t0\ny\t0\ny\t1\nz\t1\n");
}

TEST_F(Methods, BrimRecoversRingsOfBicliques) {
  for (int k = 4; k <= (kSanitized ? 16 : 128); k *= 2) {
    box_.Output(
        absl::StrFormat("weft generate bicliques -k %d --truth truth --force | "
                        "weft cluster - -k %d --method brim -o r --force",
                        k, k));
    EXPECT_EQ(Score("r --truth truth", "accuracy"), 1) << k;
  }
}

TEST_F(Methods, BrimChoosesKAndRecordsTheSweep) {
  const std::string summary = box_.Output(
      "weft generate bicliques -k 5 | weft cluster - --method brim --max-k 8 "
      "-o r; cat r/summary.json");
  EXPECT_EQ(JsonNumber(summary, "k"), 5);
  EXPECT_NEAR(JsonNumber(summary, "modularity"), 6.0 / 7 - 1.0 / 5, 1e-6);
  EXPECT_THAT(summary, HasSubstr("modularity_by_k"));
}

TEST_F(Methods, BrimSaysIfTheBestKIsItsLimit) {
  box_.Output("weft generate bicliques -k 5 > edges");
  EXPECT_THAT(box_.Shell("weft cluster edges --method brim --max-k 4").err,
              HasSubstr("--method leiden"));
  EXPECT_THAT(box_.Shell("weft cluster edges --method brim").err,
              testing::Not(HasSubstr("--method leiden")));
}

TEST_F(Methods, BrimFindsKOfALargeGraphInFewPasses) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  const std::string summary = box_.Output(
      "weft generate planted --left 45000 -k 6 | weft cluster - --method brim "
      "-o r; cat r/summary.json");
  EXPECT_EQ(JsonNumber(summary, "k"), 6);
  EXPECT_LE(JsonNumber(summary, "passes"), 35);
}

TEST(KSearch, ClimbsFromTheBestCoarseKToThePeak) {
  const std::vector<size_t> coarse = SpacedKs(2, 32, 2);
  ASSERT_THAT(coarse, testing::ElementsAre(2, 4, 8, 16, 32));
  std::vector<TriedK> tried;
  while (const std::optional<size_t> k = NextK(coarse, tried, 2, 32))
    tried.push_back({*k, 100 - std::abs(static_cast<double>(*k) - 14)});
  EXPECT_EQ(std::ranges::max(tried, {}, &TriedK::modularity).k, 14);
  EXPECT_EQ(tried.size(), coarse.size() + 4);  // 17, 15, 14 and 13.
}

TEST_F(Methods, SreSplitsThePartsOfOneLevelInTheSamePasses) {
  box_.Output(
      "weft generate bicliques -k 32 --left 6 --right 5 --truth truth > edges");
  const auto passes = [&](const std::string& rule) {
    return JsonNumber(box_.Output("weft cluster edges -k 32 --method sre "
                                  "--power-iterations 8 -o r --force --split " +
                                  rule + "; cat r/summary.json"),
                      "passes");
  };
  const double one_by_one = passes("singular-value");
  EXPECT_LT(passes("gain"), one_by_one / 3);
  EXPECT_GT(Score("r --truth truth", "nmi"), 0.9);
}

TEST_F(Methods, BrimAndPcvSurviveDegenerateGraphs) {
  for (const char* method : {"brim", "brim -k 3", "pcv -k 3 --min-size 1"}) {
    for (const char* graph :
         {"--left 9 --right 1", "--left 8 --right 8", "--left 3 --right 30"}) {
      const std::string summary = box_.Output(
          absl::StrFormat("weft generate bicliques -k 1 %s | weft cluster - "
                          "--method %s -o r --force; cat r/summary.json",
                          graph, method));
      EXPECT_THAT(summary, testing::Not(HasSubstr("null")))
          << method << " " << graph;
      EXPECT_THAT(box_.Read("r/left.tsv"), testing::Not(HasSubstr("-1")))
          << method << " " << graph;
    }
  }
}

TEST_F(Methods, SreSavesATreeAndAnOrderThatKeepsClustersTogether) {
  for (const std::string cut : {"zero", "ncut"}) {
    box_.Output(
        "weft generate bicliques -k 4 --left 6 --right 5 --truth truth --force "
        "| weft cluster - -k 4 --method sre -o r --force --cut " +
        cut);
    EXPECT_EQ(box_.Output("grep -c singular_value r/summary.json"), "3\n");
    EXPECT_EQ(box_.Output("paste r/left.tsv r/left-order.tsv | tail -n +2 | "
                          "sort -g -k4 | cut -f2 | uniq | wc -l"),
              "4\n");
    if (cut == "ncut") {
      EXPECT_EQ(Score("r --truth truth", "accuracy"), 1);
    }
  }
}

TEST_F(Methods, ConfidentVerticesAreMoreOftenRight) {
  box_.Output(
      R"(weft generate planted --edges 400000 --truth truth | weft cluster - -k 8 --confidence > labels
                 tail -n +2 labels | sort -gk3 > ranked; tail -n 500 ranked > sure; head -n 500 ranked > unsure)");
  EXPECT_THAT(box_.Read("labels"),
              testing::StartsWith("id\tcluster\tconfidence\n"));
  EXPECT_GT(Score("sure --truth truth", "accuracy"),
            Score("unsure --truth truth", "accuracy") + 0.2);
}

TEST_F(Methods, ConfidenceTakesThreePassesForAnyK) {
  box_.Output("weft generate tail --right 4000 | weft convert - -o store");
  const auto passes = [&](const std::string& flags) {
    return JsonNumber(box_.Output("weft cluster store -k 500 -o r --force " +
                                  flags + "; cat r/summary.json"),
                      "passes");
  };
  EXPECT_LE(passes("--confidence") - passes(""), 2 * 3);
}

TEST_F(Methods, EvaluateScoresAResultOnItsGraph) {
  box_.Output(
      "weft generate bicliques -k 12 --left 2 --right 2 --truth left.tsv "
      "--right-truth right.tsv | weft convert - -o store; cp left.tsv alone");
  for (const std::string labels : {".", "right.tsv", "alone"}) {
    EXPECT_NEAR(Score(labels + " --graph store", "modularity"),
                4.0 / 5 - 1.0 / 12, 1e-9);
    EXPECT_NEAR(Score(labels + " --graph store", "ncut"), 12 * 2.0 / 10, 1e-9);
  }
}

}  // namespace
}  // namespace weft
