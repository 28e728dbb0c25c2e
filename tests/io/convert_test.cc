#include "absl/strings/str_join.h"

#include "io/convert/distinct_edges.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

// Short, numeric and long ids take different ways through the dictionary.
std::string RandomId(Random& random) {
  const std::string number = std::to_string(random.Below(40));
  const std::string ids[] = {number,
                             "00" + number,
                             "12345678" + number,
                             "12345678901234567890" + number,
                             "user " + number,
                             std::string(300, 'x') + number};
  return ids[random.Below(std::size(ids))];
}

TEST(Convert, RoundTripsRandomGraphsAndAddsUpRepeats) {
  const Sandbox box;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    Graph expected;
    double total = 0;
    std::string text = "left\tright\tweight\n";
    for (size_t i = random.Below(1500); i < 1500; ++i) {
      const std::pair ids(
          RandomId(random),
          seed % 2 == 0 ? RandomId(random) : std::to_string(random.Below(9)));
      const float weight =
          static_cast<float>(i == 1499 ? 1 : random.Below(600)) / 2;
      absl::StrAppendFormat(&text, "%s\t%s\t%g\n", ids.first, ids.second,
                            weight);
      if (weight > 0) expected[ids] += weight;
      total += weight;
    }
    const Stored stored(ConvertOptions{
        {box.Write("edges", text)}, {.chunk_bytes = 1 + random.Below(4000)}});
    ASSERT_EQ(stored.Edges(), expected) << seed;
    EXPECT_EQ(stored.store.manifest().edges, expected.size());
    EXPECT_EQ(stored.store.manifest().total_weight, total);
  }
}

TEST(Convert, OrdersRowsByIdAndColumnsByFallingDegree) {
  const Stored stored(Graph{{{"10", "b"}, 1},
                            {{"9", "b"}, 1},
                            {{"9", "c"}, 1},
                            {{"007", "a"}, 9},
                            {{"7", "b"}, 1}});
  EXPECT_THAT(stored.Ids(Side::kLeft),
              testing::ElementsAre("7", "9", "10", "007"));
  EXPECT_THAT(stored.Ids(Side::kRight), testing::ElementsAre("b", "a", "c"));
  EXPECT_EQ(stored.store.manifest().components, 2);
}

TEST(Convert, GivesTheSameBytesForAnyOrderBudgetAndThreadCount) {
  const Sandbox box;
  // Enough long ids to overflow the small budget's dictionaries, and fractional
  // repeats.
  box.Output(R"(awk 'BEGIN { for (i = 0; i < 900000; i++)
      printf "left-vertex-with-a-long-name-%d\tright-vertex-with-a-long-name-%d\t%g\n", i % 400000, i % 400000 * 7 % 300000, 0.1 + i % 7 }' > edges
      weft convert edges -o large --threads 1
      shuf edges | weft convert - -o small --memory 48M --threads 3)");
  EXPECT_TRUE(box.Snapshot("large") == box.Snapshot("small"));
  EXPECT_EQ(JsonNumber(box.Output("weft info small --json"), "edges"), 400000);
}

TEST(Convert, ManyThreadsStayUnderTheLimitOfOpenFiles) {
  const Sandbox box;
  box.Output(R"(seq 50000 | awk '{ print $1, $1 % 100 }' > edges
      (ulimit -n 64; weft convert edges -o store --threads 128 --memory 8G))");
  EXPECT_EQ(JsonNumber(box.Output("weft info store --json"), "edges"), 50000);
}

TEST(Convert, RanksIntegersThatLaterMeetOtherIds) {
  const Sandbox box;
  // In order, the first batches have only small integers. Shuffled, none has.
  box.Output(
      R"(awk 'BEGIN { for (i = 0; i < 60000; i++) print (i < 50000 || i % 2 ? i * 3 : "u" i) "\t" (i < 30000 ? i % 977 : i % 977 * 1000003) }' > edges
      weft convert edges -o late --threads 1 --no-header
      shuf edges | weft convert - -o early --threads 5 --no-header)");
  EXPECT_TRUE(box.Snapshot("late") == box.Snapshot("early"));
  EXPECT_EQ(box.Output("weft export late | tail -n +2 | cut -f 1,2 | sort"),
            box.Output("sort edges"));
}

TEST(Convert, ReadsLinesOfIntegersAsItReadsOtherLines) {
  const std::vector<std::string> odd = {
      "0",  "007", "9999999999999999", "12345678901234567", "123456789",
      "-3", "4.5"};
  for (uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const char* const separator = std::array{"\t", ",", " "}[seed % 3];
    const bool is_weighted = seed % 2 == 0;
    const auto id = [&] {
      return random.Below(40) == 0 ? odd[random.Below(odd.size())]
                                   : std::to_string(1 + random.Below(300));
    };
    Graph expected;
    std::string text = absl::StrFormat("left%1$sright%1$sweight\n", separator);
    for (int line = 0; line < 700; ++line) {
      const std::pair ids(id(), id());
      if (expected.contains(ids)) continue;
      const uint64_t weight =
          random.Below(30) == 0 ? 123456789 : random.Below(60);
      absl::StrAppendFormat(&text, "%1$s%2$s%3$s%2$s%4$d%5$s", ids.first,
                            separator, ids.second, weight,
                            seed < 6 ? "\n" : "\r\n");
      if (weight > 0 || !is_weighted)
        expected[ids] = is_weighted ? static_cast<float>(weight) : 1;
    }
    ASSERT_EQ(Must(ReadText(text, {.unweighted = !is_weighted})), expected)
        << seed;
  }
}

TEST(IdList, AnIntegerHasOneKeyHoweverItComes) {
  for (int64_t number = 1; IdList::TakesAsInteger(number);
       number += 1 + number / 97) {
    IdList ids;
    ids.Add(std::to_string(number));
    ids.AddIntegers(1, [&](size_t) { return number; });
    ASSERT_EQ(ids.keys()[0], ids.keys()[1]) << number;
    ASSERT_EQ(IdList::Integer(ids.keys()[0]), number);
  }
  for (const char* id : {"00", "07", "7a", "a7", "7:", "/7", "-7", "7 7",
                         "7\u00b0", "12345678901234567"}) {
    IdList ids;
    ids.Add(id);
    EXPECT_FALSE(IdList::IsInteger(ids.keys()[0])) << id;
    EXPECT_EQ(IdList::Speller(ids).Next().size(), std::strlen(id)) << id;
  }
}

// The commands print the edges of a store, and those that are added to it.
void ExpectUpdateAsFresh(const std::string& stored, const std::string& added,
                         const std::string& flags = "") {
  const Sandbox box;
  box.Output(absl::StrFormat(R"(%s > old.tsv; %s > new.tsv
      convert() { weft convert "$@" --format edges --left 1 --right 2 --weight 3 %s; }
      convert old.tsv new.tsv -o afresh
      convert old.tsv -o updated
      convert updated new.tsv -o updated --force)",
                             stored, added, flags));
  EXPECT_TRUE(box.Snapshot("afresh") == box.Snapshot("updated"))
      << stored << "\n"
      << added;
}

// A command that prints `edge` for each i under `count`.
std::string EdgeLines(int count, const std::string& edge) {
  return absl::StrFormat(
      "awk -v OFS='\\t' 'BEGIN { for (i = 0; i < %d; i++) print %s }'", count,
      edge);
}

TEST(Update, MergesRepeatsAndNewVerticesIntoAStoreOfManyBlocks) {
  for (const char* flags : {"", "--duplicates max --memory 48M"})
    ExpectUpdateAsFresh(
        EdgeLines(200000, "2 * (i % 9001), 2 * (i * i % 2999), 1 + i % 3"),
        EdgeLines(30000, "i % 19001, i * i % 6007, 1 + i % 5"), flags);
}

// Degrees rise with the ids, so the store's order of columns is not theirs.
TEST(Update, NumbersComponentsAndEqualDegreesByTheirIds) {
  ExpectUpdateAsFresh(EdgeLines(9000, "i, 2 * int(sqrt(i)), 1"),
                      EdgeLines(300, "8900 + i, 3 * (i % 70), 1"));
}

TEST(Update, FollowsTheRowsToTheOtherSide) {
  ExpectUpdateAsFresh(EdgeLines(5000, "i % 503, i % 199, 1"),
                      EdgeLines(5000, "i % 601, i % 907, 2"));
}

TEST(Update, CutsARowThatIsOrBecomesLargerThanABlock) {
  const std::string leaves = EdgeLines(80000, "1 + i, i * i % 70001, 1");
  for (const int stored : {60000, 66000})
    ExpectUpdateAsFresh(
        "{ " + leaves + "; " + EdgeLines(stored, "0, i, 1") + "; }",
        EdgeLines(9000, "0, 59000 + i, 1"));
}

TEST(Update, GivesTheSameDegreesForWeightsOfEveryMagnitude) {
  ExpectUpdateAsFresh(
      EdgeLines(5000, "i % 503, int(sqrt(i)), 1.1 * 10 ^ (i % 31 - 15)"),
      EdgeLines(900, "i, 100 + i % 7, 0.1"));
}

TEST(DistinctEdges, SumsRepeatsWhereverThePiecesAreCut) {
  using Entry = std::pair<std::pair<uint32_t, uint32_t>, float>;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::vector<Edge> edges;
    std::map<Entry::first_type, float> sums;
    for (uint32_t i = 0, cell = 0; i < seed;
         ++i, cell += random.Below(2 + seed % 4)) {
      const Edge edge = {cell / 3, cell % 3, static_cast<float>(1 + i)};
      edges.push_back(edge);
      sums[{edge.row, edge.column}] += edge.weight;
    }
    std::vector<Entry> found;
    DistinctEdges distinct(Duplicates::kSum);
    for (std::span rest(edges); !rest.empty();) {
      const size_t size = std::min<size_t>(1 + random.Below(12), rest.size());
      std::vector<Edge> room(1 + size);
      std::ranges::copy(rest.first(size), room.begin() + 1);
      rest = rest.subspan(size);
      SortedPiece piece = {std::span(room).subspan(1), !rest.empty()};
      Must(distinct.Join(piece));
      Must(distinct.Merge(piece));
      for (const Edge edge : piece.edges)
        found.push_back({{edge.row, edge.column}, edge.weight});
    }
    ASSERT_EQ(found, std::vector<Entry>(sums.begin(), sums.end())) << seed;
  }
}

TEST(Convert, MergesRepeatsByTheChosenRule) {
  const Sandbox box;
  const std::string path = box.Write("edges", "a\tb\t5\na\tb\t2\n");
  const auto weight = [&](Duplicates rule, bool unweighted) {
    return Stored(ConvertOptions{{path}, {.unweighted = unweighted}, rule})
        .Edges()
        .at({"a", "b"});
  };
  EXPECT_EQ(weight(Duplicates::kSum, false), 7);
  EXPECT_EQ(weight(Duplicates::kSum, true), 2);
  EXPECT_EQ(weight(Duplicates::kMax, false), 5);
  EXPECT_EQ(weight(Duplicates::kOnce, false), 1);
}

TEST(Convert, MinDegreeCountsDistinctNeighboursOnBothSides) {
  const Sandbox box;
  const std::string path =
      box.Write("edges", "a x\na y\nb x\nb y\nb z\nc x\nc x\n");
  EXPECT_EQ(
      Stored(
          ConvertOptions{.inputs = {path}, .pruning = {.min_degree = {2, 2}}})
          .Edges(),
      (Graph{
          {{"a", "x"}, 1}, {{"a", "y"}, 1}, {{"b", "x"}, 1}, {{"b", "y"}, 1}}));
}

TEST(Pruning, DropsHubsRareVerticesAndListedOnes) {
  const Sandbox box;
  box.Write("edges",
            "a\tthe\nb\tthe\nc\tthe\na\tNew York\nb\tNew "
            "York\nc\tNew\nc\t#ad\nc\tSmith, Jo\n");
  box.Write(
      "list",
      "\xEF\xBB\xBFword,why\r\nNew York\r\n\r\n\"#ad\",spam\r\nSmith, Jo\r\n");
  box.Output("weft convert edges -o whole");
  for (const auto& [flags, left] :
       {std::pair("--max-share 0.7 --min-degree 1,2",
                  "a\tNew York\nb\tNew York\n"),
        {"--min-degree 3,1 --drop-right list", "c\tNew\nc\tthe\n"},
        {"--min-degree 3,1 --drop-right <(echo New, Old; echo '\"Smith, Jo\"')",
         "c\t#ad\nc\tNew\nc\tthe\n"},
        {"--min-degree 3,2 --drop-left <(echo a)", "c\tthe\n"}}) {
    for (const char* input : {"edges", "whole"}) {
      EXPECT_EQ(
          box.Output(absl::StrFormat("weft convert %s %s -o s --force; weft "
                                     "export s | tail -n +2 | cut -f1,2",
                                     input, flags)),
          left)
          << flags;
    }
  }
  EXPECT_THAT(box.Shell("weft convert edges --drop-left list -o t").err,
              testing::HasSubstr("warning: --drop-left lists no left vertex"));
}

}  // namespace
}  // namespace weft
