#include "tests/support/sandbox.h"

namespace weft {
namespace {

// All but the summary, which has times in it.
std::map<std::string, std::string> Outputs(const Sandbox& box,
                                           const std::string& name) {
  auto files = box.Snapshot(name);
  std::erase_if(files, [](const auto& file) {
    return file.first.ends_with("summary.json");
  });
  return files;
}

// The parameter prints a graph.
class Threads : public testing::TestWithParam<const char*> {};

TEST_P(Threads, ChangeNeitherTheStoreNorAResult) {
  const Sandbox box;
  box.Output(std::string(GetParam()) + " > edges");
  for (const std::string job :
       {"convert edges", "cluster first.convert -k 6 --no-check",
        "cluster first.convert --no-check"}) {
    const std::string first = "first." + job.substr(0, job.find(' '));
    box.Output(
        absl::StrFormat("weft %s --threads 1 --force -o %s", job, first));
    for (const int threads : {2, 16, 64}) {
      if (kSanitized && threads != 16) continue;
      box.Output(absl::StrFormat(
          "rm -rf other; weft %s --threads %d --memory 2G -o other", job,
          threads));
      EXPECT_TRUE(Outputs(box, first) == Outputs(box, "other"))
          << job << " with " << threads;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    SparseAndDense, Threads,
    testing::Values(
        "weft generate tail --right 30000",
        R"(weft generate planted --left 20000 --right 3000 --edges 400000 | awk '{ print "user-number-" $1, "w" $2, $3 / 7 }')"),
    [](const auto& test) { return test.index == 0 ? "Sparse" : "Dense"; });

}  // namespace
}  // namespace weft
