#include "io/convert/edge_sorter.h"

#include <cmath>

#include "io/convert/edge_packing.h"
#include "io/convert/exact_sum.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

bool EdgeLess(const Edge& a, const Edge& b) {
  return std::tie(a.row, a.column, a.weight) <
         std::tie(b.row, b.column, b.weight);
}

// The fields vary in a random number of bits, from none to all.
std::vector<Edge> EdgesOfAnyWidth(Random& random, size_t count) {
  const uint64_t rows = uint64_t{1} << random.Below(33);
  const uint64_t columns = uint64_t{1} << random.Below(33);
  const uint64_t weights = uint64_t{1} << random.Below(31);
  std::vector<Edge> edges(count);
  for (Edge& edge : edges)
    edge = {~static_cast<uint32_t>(random.Below(rows)),
            static_cast<uint32_t>(random.Below(columns)),
            std::bit_cast<float>(
                static_cast<uint32_t>(0x20000000 + random.Below(weights)))};
  return edges;
}

TEST(EdgePacking, RoundTripsFramesOfEveryWidth) {
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    const std::vector<Edge> edges =
        EdgesOfAnyWidth(random, 1 + random.Below(40));
    std::string frame(FrameRoom(edges.size()), 0);
    const size_t bytes = PackFrame(edges, frame.data());
    FrameHeader header;
    std::memcpy(&header, frame.data(), sizeof header);
    ASSERT_EQ(bytes, sizeof header + header.body_bytes());
    std::vector<Edge> unpacked(header.edges);
    UnpackFrame(header, &frame[sizeof header], unpacked.data());
    ASSERT_TRUE(unpacked == edges) << round;
  }
}

TEST(EdgeRun, SortsKeysOfEveryWidthOnEveryTarget) {
  const auto workspace = Must(Workspace::Create({}));
  EdgeRun run = Must(EdgeRun::Create(workspace->ledger(), 1 << 13));
  OnEverySimdTarget([&] {
    Random random(2);
    for (int round = 0; round < 100; ++round) {
      std::vector<Edge> edges =
          EdgesOfAnyWidth(random, random.Below(1 + (1 << random.Below(14))));
      std::ranges::copy(edges, run.room().begin());
      run.Resize(edges.size());
      run.Sort();
      std::ranges::sort(edges, EdgeLess);
      ASSERT_TRUE(std::ranges::equal(run.edges(), edges)) << round;
    }
  });
}

TEST(EdgeSorter, MergesTheBucketsThatDoNotFitInMemory) {
  const auto workspace = Must(Workspace::Create({.memory = 48 * kMiB}));
  // Two hubs have most edges. They are made in order, and then shuffled.
  std::vector<Edge> expected;
  for (uint32_t row = 0; row < 1000; ++row) {
    for (uint32_t column = 0; column < (row == 300 || row == 800 ? 250000 : 50);
         ++column)
      expected.push_back({row, column / 2, static_cast<float>(1 + column % 2)});
  }
  std::vector<Edge> shuffled = expected;
  ShuffleAll(std::span(shuffled), Random(3));
  EdgeSorter sorter = Must(EdgeSorter::Sort(
      *workspace,
      {.edges = shuffled.size(),
       .rows = 1000,
       .drain = [&](size_t, EdgeVisit visit) { return visit(0, shuffled); }}));
  std::vector<Edge> sorted;
  for (std::span<Edge> edges; !(edges = Must(sorter.Next())).empty();)
    sorted.insert(sorted.end(), edges.begin(), edges.end());
  EXPECT_TRUE(sorted == expected);
}

TEST(EdgeBuckets, FollowASampleOfSkewedRows) {
  const auto workspace = Must(Workspace::Create({.threads = 4}));
  // Half of the edges are in the first sixteenth of the rows.
  Random random(4);
  std::vector<Edge> edges(1 << 19);
  UnsortedEdges input = {.edges = edges.size(), .rows = 1 << 20};
  for (size_t i = 0; i < edges.size(); ++i) {
    edges[i] = {
        static_cast<uint32_t>(std::pow(random.Uniform(), 4) * (1 << 20)), 0, 1};
    if (i % 64 == 0) input.some_rows.push_back(edges[i].row);
  }
  EdgeBuckets buckets = Must(EdgeBuckets::Create(*workspace, input, 64 * kMiB));
  Must(buckets.Add(0, edges));
  for (size_t i = 0; i < buckets.size(); ++i)
    EXPECT_LT(buckets.untaken(i), edges.size() / 7) << i;
}

TEST(ExternalRuns, MergesMoreRunsThanFitInMemory) {
  const auto workspace = Must(Workspace::Create({}));
  const auto runs = Must(ExternalRuns::Create(*workspace, 1000000));
  std::vector<Edge> all;
  Random random(5);
  for (const size_t size :
       {1, 32768, 40000, 7, 70000, 500, 500, 32769, 9, 100, 3}) {
    std::vector<Edge> run(size);
    for (Edge& edge : run)
      edge = {static_cast<uint32_t>(random.Below(300)),
              static_cast<uint32_t>(random.Below(300)),
              static_cast<float>(1 + random.Below(3))};
    std::ranges::sort(run, EdgeLess);
    Must(runs->Append(run));
    all.insert(all.end(), run.begin(), run.end());
  }
  Must(runs->StartMerge(0));
  std::vector<Edge> merged(all.size());
  Must(runs->Read(merged));
  std::ranges::sort(all, EdgeLess);
  EXPECT_TRUE(merged == all);
}

TEST(ExactSum, HoldsEveryWeightAndLosesNoSmallTerm) {
  for (int exponent = -99; exponent < 99; ++exponent) {
    ExactSum sum;
    sum.Add(std::ldexp(1.1F, exponent));
    ASSERT_EQ(sum.value(), std::ldexp(1.1F, exponent));
  }
  ExactSum sum;
  sum.Add(0x1p30F);
  for (int i = 0; i < 256; ++i) sum.Add(0x1p-30F);
  EXPECT_EQ(sum.value(), 0x1p30 + 0x1p-22);
}

}  // namespace
}  // namespace weft
