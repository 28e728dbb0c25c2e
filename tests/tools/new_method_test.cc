// One registration gives a method, and its options, to every client.

#include "weft/weft.h"

#include "algorithms/run/methods.h"
#include "engine/tall/rows.h"
#include "io/convert/reading_options.h"
#include "tests/support/sandbox.h"
#include "tools/cli/command_line.h"
#include "tools/cli/console.h"
#include "tools/cli/manual.h"

namespace weft {
namespace {

using testing::HasSubstr;

constexpr Option<uint64_t> kRunLength(
    {.name = "run_length",
     .help = "Vertices that are dealt at a time",
     .fallback = "1",
     .range = {.at_least = 1}});

// Deals the vertices out to the clusters in turn.
absl::StatusOr<Clustering> Deal(Engine& engine, const ClusterOptions& options,
                                const PerSide<Labels>& /*members*/,
                                const Start& /*start*/) {
  Clustering result = {.k = options.k};
  Labels& labels = result.labels[options.side];
  WEFT_ASSIGN_OR_RETURN(labels,
                        Labels::Create(engine, engine.vertices(options.side)));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t vertex, int32_t& label) {
        label = static_cast<int32_t>(vertex / options[kRunLength] % options.k);
      },
      labels));
  return result;
}

constexpr Method kDeal = {
    .name = "deal",
    .options = [] { return OptionList{&kRunLength}; },
    .demand = [](const Store&, const ClusterOptions&)
        -> absl::StatusOr<Demand> { return Demand{.width = 1}; },
    .run = Deal};

class NewMethod : public testing::Test {
 protected:
  const ScopedMethod registration_{kDeal};
  const Sandbox box_;
  const std::string edges_ = box_.Write("edges", "a x\nb x\nc x\nd x\n");
};

TEST_F(NewMethod, ItsOptionIsAFlagAndIsInTheManualAndTheSummary) {
  const std::string result = box_.Path("r");
  const std::vector<const char*> argv = {
      "weft", "cluster",  edges_.c_str(), "-k",
      "2",    "--method", "deal",         "--run-length",
      "2",    "-o",       result.c_str()};
  const auto commands = MakeCommands();
  CommonFlags common;
  Console console(/*quiet=*/true);
  Must(Must(ParseCommandLine(static_cast<int>(argv.size()), argv.data(),
                             commands, common))
           ->Run({}, console));
  EXPECT_EQ(box_.Read("r/left.tsv"), "id\tcluster\na\t0\nb\t0\nc\t1\nd\t1\n");
  EXPECT_EQ(JsonNumber(box_.Read("r/summary.json"), "run_length"), 2);
  EXPECT_THAT(ManPage(commands, {}),
              HasSubstr("run\\-length\\fR \\fIN\\fR\n\\&deal: vertices that "
                        "are dealt at a time "
                        "(at least 1; default: 1)"));
}

TEST_F(NewMethod, ItsOptionIsInTheLibraryWithItsDefaultAndRange) {
  const auto run = [&](const char* method, const NamedOptions& options) {
    return RunClustering({{edges_}},
                         {.k = 2, .method = method, .options = options},
                         {.arrays = true});
  };
  EXPECT_THAT(Must(run("deal", {{"run_length", 3}})).left.clusters,
              testing::ElementsAre(0, 0, 0, 1));
  EXPECT_EQ(JsonNumber(Must(run("deal", {})).summary_json, "run_length"), 1);
  EXPECT_THAT(run("deal", {{"run_length", 0}}),
              IsUsageError("must be at least 1"));
  EXPECT_THAT(run("auto", {{"run_length", 2}}),
              IsUsageError("is for --method deal"));
  EXPECT_THAT(ListMethods(), testing::Contains("deal"));
  const OptionInfo info = ListOptions(OptionSet::kClustering).back();
  EXPECT_EQ(info.name, "run_length");
  EXPECT_EQ(info.type, OptionInfo::Type::kCount);
  EXPECT_THAT(info.methods, testing::ElementsAre("deal"));
}

TEST_F(NewMethod, ItsOptionIsInTheFingerprint) {
  const auto fingerprint = [](const std::map<std::string, std::string>& given) {
    return OptionsFingerprint(
        kDeal, {.method = "deal",
                .k = 2,
                .settings = Must(ParseMethodOptions("deal", given))});
  };
  EXPECT_NE(fingerprint({{"run_length", "2"}}), fingerprint({}));
  EXPECT_EQ(fingerprint({{"run_length", "1"}}), fingerprint({}));
}

TEST(DeclaredOptions, EveryDefaultIsAValidValue) {
  OptionList options = AllMethodOptions();
  std::ranges::copy(ReadingOptions(), std::back_inserter(options));
  for (const OptionSpec* option : options) {
    if (option->fallback == nullptr) continue;
    EXPECT_TRUE(Must(option->Parse(option->fallback)).has_value())
        << option->name;
  }
}

}  // namespace

}  // namespace weft
