// The public library, in this process and as it is installed.

#include <atomic>
#include <cmath>
#include <sstream>

#include "weft/weft.h"

#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::HasSubstr;

TEST(Library, WorksTwiceInOneProcessAndPrintsNothing) {
  const Sandbox box;
  box.Output("weft generate bicliques -k 3 --left 400 --right 600 > edges");
  std::set<std::string> phases;
  const Resources resources = {
      .memory_bytes = 48 << 20,
      .on_progress = [&](std::string_view phase, uint64_t, uint64_t) {
        phases.emplace(phase);
      }};
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  for (int call = 0; call < 2; ++call) {
    Must(ConvertGraph({.inputs = {box.Path("edges")}, .force = true},
                      box.Path("store"), resources));
    EXPECT_EQ(Must(InspectStore(box.Path("store"))).edges, 3 * 400 * 600 + 3);
    EXPECT_EQ(Must(ClusterGraph(box.Path("store"), box.Path("r"),
                                {.k = 3, .force = true}, resources))
                  .k,
              3);
    std::map<int32_t, int> sizes;
    Must(ReadLabels(
        box.Path("r"), GraphSide::kRight,
        [&](std::string_view, int32_t cluster) { ++sizes[cluster]; }));
    EXPECT_EQ(sizes, (std::map<int32_t, int>{{0, 600}, {1, 600}, {2, 600}}));
  }
  EXPECT_EQ(testing::internal::GetCapturedStdout() +
                testing::internal::GetCapturedStderr(),
            "");
  EXPECT_THAT(phases, testing::IsSupersetOf({"read", "svd"}));
}

TEST(Library, ACancelledCallLeavesNothing) {
  const Sandbox box;
  box.Output("weft generate bicliques > edges");
  for (const char* last : {"read", "svd", "refine", "write"}) {
    std::atomic<bool> stop = false;
    const Resources resources = {
        .on_progress = [&](std::string_view phase, uint64_t,
                           uint64_t) { stop = stop || phase == last; },
        .is_cancelled = [&] { return stop.load(); }};
    EXPECT_TRUE(absl::IsCancelled(
        ClusterGraph(box.Path("edges"), box.Path("r"), {.k = 3}, resources)
            .status()))
        << last;
    EXPECT_EQ(box.Output("ls -A"), "edges\n");
  }
}

// Three bicliques in a ring, as arrays and as a file.
class LibraryCalls : public testing::Test {
 protected:
  LibraryCalls() {
    Must(GenerateGraph({.kind = "bicliques",
                        .edges = box_.Path("edges"),
                        .left_truth = box_.Path("truth"),
                        .k = 3,
                        .left = 12,
                        .right = 4}));
    std::istringstream lines(box_.Read("edges"));
    for (int64_t left = 0, right = 0, weight = 0;
         lines >> left >> right >> weight;) {
      left_.push_back(left);
      right_.push_back(std::to_string(right));
      weights_.push_back(static_cast<double>(weight));
    }
  }

  // In batches of seven.
  GraphInput FromMemory() const {
    return {.edges = [this](const AddEdges& add) {
      for (size_t i = 0; i < left_.size(); i += 7) {
        WEFT_RETURN_IF_ERROR(
            add({absl::MakeConstSpan(left_).subspan(i, 7),
                 absl::MakeConstSpan(right_).subspan(i, 7),
                 absl::MakeConstSpan(weights_).subspan(i, 7)}));
      }
      return absl::OkStatus();
    }};
  }

  static std::string AsTable(const LabelArrays& labels) {
    std::string table = labels.confidence.empty() ? "id\tcluster\n"
                                                  : "id\tcluster\tconfidence\n";
    for (size_t i = 0; i < labels.ids.size(); ++i) {
      absl::StrAppendFormat(&table, "%s\t%d", labels.ids[i],
                            labels.clusters[i]);
      if (!labels.confidence.empty())
        absl::StrAppendFormat(&table, "\t%.4f", labels.confidence[i]);
      table += '\n';
    }
    return table;
  }

  const Sandbox box_;
  std::vector<int64_t> left_;
  std::vector<std::string> right_;
  std::vector<double> weights_;
};

TEST_F(LibraryCalls, EdgesFromMemoryGiveTheStoreOfTheFile) {
  const StoreInfo store =
      Must(ConvertGraph({.edges = FromMemory().edges}, box_.Path("memory")));
  box_.Output("weft convert edges -o file");
  EXPECT_TRUE(box_.Snapshot("memory") == box_.Snapshot("file"));
  EXPECT_EQ(store.bytes, std::stoul(box_.Output("cat file/* | wc -c")));
  Must(CheckStore(box_.Path("memory")));
  Must(ExportStore(box_.Path("memory"), box_.Path("table")));
  EXPECT_EQ(box_.Output("tail -n +2 table | sort"), box_.Output("sort edges"));

  GraphInput twice = FromMemory();
  twice.paths = {box_.Path("file")};
  EXPECT_EQ(
      JsonNumber(
          Must(RunClustering(twice, {.k = 3}, {.arrays = true})).summary_json,
          "total_weight"),
      2 * store.total_weight);
}

TEST_F(LibraryCalls, ArraysHoldTheLabelsOfTheCommandLine) {
  const std::pair<ClusterRequest, const char*> cases[] = {
      {{.k = 3,
        .method = "hope",
        .options = {{"alpha", 0.5}, {"beta", 4}},
        .confidence = true},
       "--method hope --alpha 0.5 --beta 4 --confidence"},
      {{.k = 3, .method = "pcv", .options = {{"theta", 0.01}}},
       "--method pcv --theta 0.01"}};
  for (const auto& [request, flags] : cases) {
    const ResultInfo result =
        Must(RunClustering(FromMemory(), request, {.arrays = true}));
    box_.Output(std::string("weft cluster edges -k 3 -o r --force ") + flags);
    EXPECT_EQ(AsTable(result.left), box_.Read("r/left.tsv"));
    EXPECT_EQ(AsTable(result.right), box_.Read("r/right.tsv"));
  }
}

TEST_F(LibraryCalls, ABadBatchFailsTheCallEvenIfTheFeedIgnoresIt) {
  const std::vector<std::string> fine = {"a", "b"};
  const std::vector<std::string> empty = {"a", ""};
  const std::vector<std::string> nul = {"a", std::string("b\0c", 3)};
  const std::vector<double> weights = {1, NAN, -1, 0, 0};
  const auto convert = [&](const EdgeArrays& edges) {
    const EdgeFeed feed = [&](const AddEdges& add) {
      add(edges).IgnoreError();
      return absl::OkStatus();
    };
    return ConvertGraph({.edges = feed}, box_.Path("store"));
  };
  EXPECT_THAT(convert({fine, empty}),
              IsInputError("index 1: the right id is empty"));
  const std::vector<std::string> latin = {"a", "caf\xE9"};
  EXPECT_THAT(convert({latin, fine}), IsInputError("not UTF-8"));
  EXPECT_THAT(convert({nul, fine}), IsInputError("NUL"));
  EXPECT_THAT(convert({fine, fine, {&weights[0], 2}}),
              IsInputError("index 1: weight nan"));
  EXPECT_THAT(convert({fine, fine, {&weights[2], 2}}),
              IsInputError("negative"));
  EXPECT_THAT(convert({fine, fine, {&weights[3], 2}}), IsInputError("no edge"));
  EXPECT_THAT(convert({fine, fine, weights}), IsUsageError("and 5 weights"));
  EXPECT_TRUE(absl::IsAborted(
      ConvertGraph(
          {.edges = [](const AddEdges&) { return absl::AbortedError("mine"); }},
          box_.Path("store"))
          .status()));
  EXPECT_EQ(box_.Output("ls -A"), "edges\ntruth\n");
}

TEST_F(LibraryCalls, ATableThatFailsLeavesNoDirectory) {
  const std::string r = box_.Path("r");
  EXPECT_THAT(RunClustering(FromMemory(), {.k = 3},
                            {.directory = r, .table = "/dev/full"}),
              IsSpaceError("No space"));
  EXPECT_THAT(RunClustering(FromMemory(), {.k = 3},
                            {.directory = r, .table = r + "/table"}),
              IsUsageError("inside"));
  EXPECT_EQ(box_.Output("ls -A"), "edges\ntruth\n");
}

TEST_F(LibraryCalls, OptionsAreCheckedByName) {
  const auto run = [&](const NamedOptions& options,
                       const NamedOptions& reading = {}) {
    return DryRunClustering({.paths = {box_.Path("edges")}, .reading = reading},
                            {.k = 3, .options = options}, {.arrays = true});
  };
  EXPECT_GT(Must(run({{"beta", 6.0}})).passes, 0);
  EXPECT_THAT(run({{"alhpa", 0.5}}), IsUsageError("did you mean alpha?"));
  EXPECT_THAT(run({{"beta", -1}}), IsUsageError("not a whole number"));
  EXPECT_THAT(run({{"beta", 2.5}}), IsUsageError("not a whole number"));
  EXPECT_THAT(run({{"alpha", true}}), IsUsageError("not a number"));
  EXPECT_THAT(run({}, {{"duplicates", "min"}}),
              IsUsageError("not one of sum, max, once"));
  EXPECT_THAT(RunClustering(FromMemory(), {.k = 3}, {}),
              IsUsageError("somewhere to go"));
  EXPECT_THAT(RunClustering({}, {.k = 3}, {.arrays = true}),
              IsUsageError("needs an input"));
  EXPECT_EQ(Must(ConvertGraph({.inputs = {box_.Path("edges")},
                               .reading = {{"left", 2}, {"right", 1}}},
                              box_.Path("turned")))
                .left,
            12);
}

TEST_F(LibraryCalls, AResultCanBeAssignedFromScoredAndReported) {
  const std::string r = box_.Path("r");
  const ResultInfo result =
      Must(RunClustering(FromMemory(), {.k = 3}, {r, /*arrays=*/true}));
  EXPECT_EQ(result.summary_json, box_.Read("r/summary.json"));
  EXPECT_EQ(Must(AssignVertices(FromMemory(), {r})).clusters,
            result.left.clusters);
  const Evaluation scores =
      Must(EvaluateLabels({r, box_.Path("truth"), FromMemory()}));
  EXPECT_EQ(scores.accuracy, 1);
  EXPECT_NEAR(scores.modularity.value_or(0), 48.0 / 49 - 1.0 / 3, 1e-9);
  EXPECT_EQ(Must(WriteReport({r})), r + "/report.html");
  EXPECT_THAT(box_.Read("r/report.html"),
              HasSubstr("3 clusters of left vertices"));

  Must(EmbedVertices(FromMemory(), box_.Path("vectors"),
                     {.options = {{"beta", 3}}}));
  EXPECT_THAT(box_.Read("vectors/embedding.npy"), HasSubstr("(36, 3)"));
}

TEST(Installation, AnOutsideProjectBuildsAndRunsAgainstIt) {
  if (kSanitized) GTEST_SKIP() << "the project would need the sanitizers too";
  const Sandbox box;
  EXPECT_EQ(box.Output("{ cmake --install " WEFT_BUILD_DIR
                       " --prefix $PWD/usr; cmake -G Ninja -S " WEFT_SOURCE_DIR
                       "/tests/outside -B b -DCMAKE_PREFIX_PATH=$PWD/usr; "
                       "cmake --build b; } >&2;"
                       "usr/bin/weft generate bicliques -k 2 --left 2 > edges; "
                       "printf '4\\t0\\t1\\n' >> edges; "
                       "b/outside edges r"),
            "0 0\n1 0\n2 1\n3 1\n4 0\n");
  EXPECT_EQ(box.Output("b/from_memory edges"), "0 0\n1 0\n2 1\n3 1\n4 0\n");
  EXPECT_THAT(box.Read("usr/share/man/man1/weft.1"),
              HasSubstr("\\-\\-left\\-similarity"));
}

}  // namespace
}  // namespace weft
