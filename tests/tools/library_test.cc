// The public library, in this process and as it is installed.

#include <atomic>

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
  EXPECT_THAT(box.Read("usr/share/man/man1/weft.1"),
              HasSubstr("\\-\\-left\\-similarity"));
}

}  // namespace
}  // namespace weft
