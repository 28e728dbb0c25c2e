// What the library must not do to the process that it runs in.

#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <iostream>

#include "weft/weft.h"

#include "tests/support/graphs.h"

namespace weft {
namespace {

void OnStop(int /*signal*/, siginfo_t* /*info*/, void* /*context*/) {}

TEST(Host, KeepsItsSignalHandlersAndTheirFlagsThroughMetis) {
  const Sandbox box;
  box.Output("weft generate bicliques -k 12 --left-links links > edges");
  for (const int signal : {SIGTERM, SIGABRT}) {
    struct sigaction ours {};
    ours.sa_sigaction = OnStop;
    ours.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaddset(&ours.sa_mask, SIGUSR1);
    struct sigaction earlier {};
    sigaction(signal, &ours, &earlier);
    sigaction(signal, nullptr, &ours);
    Must(RunClustering({{box.Path("edges")}},
                       {.method = "abc-gma",
                        .options = {{"parts", 2},
                                    {"left_similarity", "links"},
                                    {"left_attributes", box.Path("links")}}},
                       {.arrays = true}));
    struct sigaction after {};
    sigaction(signal, &earlier, &after);
    EXPECT_EQ(after.sa_sigaction, OnStop);
    EXPECT_EQ(after.sa_flags, ours.sa_flags);
    EXPECT_EQ(sigismember(&after.sa_mask, SIGUSR1), 1);
  }
  sigset_t blocked;
  pthread_sigmask(SIG_BLOCK, nullptr, &blocked);
  EXPECT_EQ(sigismember(&blocked, SIGTERM), 0);
}

// Clusters the file "edges" in a process that may start no thread, and tells
// the outcome on standard error.
[[noreturn]] void ClusterWithoutThreads(const Sandbox& box) {
  constexpr uid_t kNobody = 65534;  // The limit does not hold for root.
  constexpr rlimit kNone = {0, 0};
  if ((geteuid() == 0 && (chown(box.Path().c_str(), kNobody, kNobody) != 0 ||
                          setuid(kNobody) != 0)) ||
      setrlimit(RLIMIT_NPROC, &kNone) != 0)
    _exit(1);
  const auto result = RunClustering(
      {{box.Path("edges")}}, {.k = 3}, {.arrays = true},
      {.memory_bytes = 64 << 20,
       .threads = 4,
       .on_notice = [](std::string_view text) { std::cerr << text << '\n'; }});
  std::cerr << (result.ok() ? Counted(result->k, "cluster")
                            : result.status().ToString());
  std::filesystem::remove_all(box.Path());
  _exit(0);
}

TEST(Host, SurvivesASystemThatRefusesThreads) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const Sandbox box;
  // So many edges are sorted on disk, for which STXXL wants a thread too.
  box.Output(
      "weft generate bicliques -k 3 --left 1000 --right 400 > edges; chmod -R "
      "a+rX .");
  EXPECT_EXIT(ClusterWithoutThreads(box), testing::ExitedWithCode(0),
              "has 1 of 4.*3 clusters");
}

TEST(Host, TheMainJobRunsOnEverySimdTarget) {
  const Sandbox box;
  box.Output(
      "weft generate shoppers -o edges --truth truth; weft convert edges -o "
      "best");
  OnEverySimdTarget([&] {
    Must(ConvertGraph({.inputs = {box.Path("edges")}, .force = true},
                      box.Path("store")));
    EXPECT_TRUE(box.Snapshot("store") == box.Snapshot("best"));
    Must(ClusterGraph(box.Path("store"), box.Path("r"),
                      {.k = 6, .force = true}));
    EXPECT_GT(Must(EvaluateLabels({box.Path("r"), box.Path("truth")})).accuracy,
              0.9);
  });
}

}  // namespace

}  // namespace weft
