// The formats other than edge lists.

#include "absl/strings/str_join.h"

#include "io/file/file.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

using testing::HasSubstr;

constexpr size_t kRows = 9;
constexpr size_t kColumns = 14;

// A sparse matrix of small integers, written in each format.
class RandomMatrixText {
 public:
  explicit RandomMatrixText(Random& random) {
    for (size_t i = 0; i < 40; ++i)
      cells_[{i < kRows ? i + 1 : 1 + random.Below(kRows),
              1 + random.Below(kColumns)}] = 1 + random.Below(9);
  }

  Graph Expected(const std::string& row_stem = "",
                 const std::string& column_stem = "") const {
    Graph graph;
    for (const auto& [at, value] : cells_)
      graph[{row_stem + std::to_string(at.first),
             column_stem + std::to_string(at.second)}] =
          static_cast<float>(value);
    return graph;
  }

  std::string MatrixMarket() const {
    return absl::StrFormat(
               "%%%%MatrixMarket matrix coordinate integer general\n%% "
               "note\n%d %d %d\n",
               kRows, kColumns, cells_.size()) +
           Triples(0);
  }
  std::string BagOfWords() const {
    return absl::StrFormat("%d\n%d\n%d\n", kRows, kColumns, cells_.size()) +
           Triples(0);
  }
  std::string Konect() const {
    return absl::StrFormat("%% bip positive\n%% %d %d %d\n", cells_.size(),
                           kRows, kColumns) +
           Triples(0);
  }
  std::string PajekEdges() const {
    return PajekVertices() + "*Arcs\n*Edges\n" + Triples(kRows);
  }
  std::string PajekMatrix() const {
    return PajekVertices() + "*Matrix\n" + Dense(" ", "");
  }

  std::string Incidence() const {
    std::string text = "site";
    for (size_t column = 1; column <= kColumns; ++column)
      text += ";c " + std::to_string(column);
    return text + "\n" + Dense(";", "r ");
  }

  std::string Svmlight() const {
    std::vector<std::string> lines(kRows, "-1 qid:7");
    for (const auto& [at, value] : cells_)
      absl::StrAppendFormat(&lines[at.first - 1], " %d:%d", at.second, value);
    return "# a comment\n" + absl::StrJoin(lines, " # another\n");
  }

  std::string JsonLines() const {
    std::string text;
    for (const auto& [at, value] : cells_) {
      absl::StrAppendFormat(
          &text,
          R"({"rating": %d, "tags": {"user": [1]}, "user": %d, "item": "\u00e9%d"})"
          "\n",
          value, at.first, at.second);
    }
    return text;
  }

 private:
  std::string Triples(size_t column_offset) const {
    std::string text;
    for (const auto& [at, value] : cells_)
      absl::StrAppendFormat(&text, "%d %d %d\n", at.first,
                            column_offset + at.second, value);
    return text;
  }

  std::string Dense(const std::string& separator,
                    const std::string& row_stem) const {
    std::string text;
    for (size_t row = 1; row <= kRows; ++row) {
      if (!row_stem.empty()) text += row_stem + std::to_string(row);
      for (size_t column = 1; column <= kColumns; ++column)
        text += separator + std::to_string(cells_.contains({row, column})
                                               ? cells_.at({row, column})
                                               : 0);
      text += "\n";
    }
    return text;
  }

  static std::string PajekVertices() {
    std::string text =
        absl::StrFormat("*Vertices %d %d\n", kRows + kColumns, kRows);
    for (size_t i = 1; i <= kRows + kColumns; ++i)
      absl::StrAppendFormat(&text, "%d \"%s %d\" 0.5 0.5\n", i,
                            i <= kRows ? "r" : "c", i <= kRows ? i : i - kRows);
    return text;
  }

  std::map<std::pair<size_t, size_t>, size_t> cells_;
};

TEST(Formats, RandomMatricesReadBackWhereverChunksEnd) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const RandomMatrixText matrix(random);
    const ReadOptions options = {.chunk_bytes = 1 + random.Below(100)};
    for (const std::string& text : {matrix.MatrixMarket(), matrix.BagOfWords(),
                                    matrix.Konect(), matrix.Svmlight()}) {
      ASSERT_EQ(Must(ReadText(text, options)), matrix.Expected()) << text;
    }
    for (const std::string& text :
         {matrix.PajekEdges(), matrix.PajekMatrix(), matrix.Incidence()}) {
      ASSERT_EQ(Must(ReadText(text, options)), matrix.Expected("r ", "c "))
          << text;
    }
    ASSERT_EQ(Must(ReadText(matrix.JsonLines(), options)),
              matrix.Expected("", "é"));
  }
}

TEST(Formats, FewerEntriesThanDeclaredIsAnError) {
  Random random(1);
  const RandomMatrixText matrix(random);
  for (std::string text : {matrix.MatrixMarket(), matrix.BagOfWords(),
                           matrix.Konect(), matrix.PajekMatrix(),
                           std::string("# Nodes: 3 Edges: 2\n1\t2\n1\t3\n")}) {
    text.resize(text.rfind('\n', text.size() - 2) + 1);
    EXPECT_THAT(ReadText(text, {.skip_bad_lines = true}),
                IsInputError("input: the"))
        << text;
  }
}

TEST(Formats, AHugeDeclaredShapeAllocatesNothing) {
  EXPECT_EQ(Must(ReadText(
                "%%MatrixMarket matrix coordinate pattern "
                "general\n1000000000000 1000000000000 1\n999999999999 5\n")),
            (Graph{{{"999999999999", "5"}, 1}}));
  EXPECT_EQ(Must(ReadText("*Vertices 1000000000000 10\n*Edges\n1 11\n")),
            (Graph{{{"1", "11"}, 1}}));
}

TEST(Formats, JsonKeepsLongNumbersAndAsksForUnclearFields) {
  EXPECT_EQ(Must(ReadText(R"({"a": 1234567890123456789012, "b": "x"})")),
            (Graph{{{"1234567890123456789012", "x"}, 1}}));
  EXPECT_THAT(ReadText(R"({"a": 1, "b": 2, "c": 3})"),
              IsInputError("--left with --right"));
  EXPECT_THAT(ReadText("{\"a\": 1, \"b\": 2}\n{\"a\": 1, \"b\": null}\n"),
              IsInputError("input:2: field \"b\""));
}

TEST(Formats, JsonMayHaveWhatPythonAndCutTextsLeaveInIt) {
  EXPECT_EQ(Must(ReadText(R"({"a": -0, "b": "x"})")), (Graph{{{"0", "x"}, 1}}));
  EXPECT_EQ(
      Must(ReadText(
          R"({"a": "is NaN", "b": "x\ud83d", "c": NaN, "d": [-Infinity]})"
          "\n"
          R"({"a": "\ude00\\ud83d", "b": "\ud83d\ud83d\ude00", "c": Infinity})",
          {.left = "a", .right = "b", .unweighted = true})),
      (Graph{{{"is NaN", "x\uFFFD"}, 1},
             {{"\uFFFD\\ud83d", "\uFFFD\U0001F600"}, 1}}));
  EXPECT_THAT(ReadText("{\"a\": 1, \"b\": 2}\n{\"a\": 1, \"b\": NaN}\n"),
              IsInputError("input:2: field \"b\""));
}

template <typename T>
std::string Npy(const char* type, std::vector<T> values) {
  const std::string header = absl::StrFormat(
      "{'descr': '%s', 'fortran_order': False, 'shape': (%d,), }\n", type,
      values.size());
  return std::string("\x93NUMPY\1\0", 8)
      .append(ObjectBytes(static_cast<uint16_t>(header.size())))
      .append(header)
      .append(AsBytes(std::span(values)));
}

TEST(Formats, ReadsEachLayoutOfNpz) {
  const std::map<std::string, std::map<std::string, std::vector<int32_t>>>
      layouts = {{"csr", {{"indptr", {0, 1, 1, 2}}, {"indices", {0, 3}}}},
                 {"csc", {{"indptr", {0, 1, 1, 1, 2}}, {"indices", {0, 2}}}},
                 {"coo", {{"row", {0, 2}}, {"col", {0, 3}}}}};
  for (const auto& [layout, arrays] : layouts) {
    const Sandbox box;
    for (const auto& [name, values] : arrays)
      box.Write(name + ".npy", Npy("<i4", values));
    box.Write("format.npy", Npy<char>("|S3", {layout.begin(), layout.end()}));
    box.Write("shape.npy", Npy<int64_t>("<i8", {3, 4}));
    box.Write("data.npy", Npy<double>("<f8", {0.5, 2}));
    EXPECT_EQ(Must(ReadText(box.Output("zip -q m.zip *.npy; cat m.zip"))),
              (Graph{{{"0", "0"}, 0.5}, {{"2", "3"}, 2}}))
        << layout;
    box.Write("data.npy", Npy<double>("<f8", {0.5}));
    EXPECT_THAT(ReadText(box.Output("zip -q n.zip *.npy; cat n.zip")),
                IsInputError("fewer values"))
        << layout;
  }
}

using RealFiles = SharedDataTest;

TEST_F(RealFiles, GiveTheirPublishedCounts) {
  const std::map<std::string, std::array<double, 4>> counts = {
      {"out.moreno_crime_crime", {829, 551, 1476, 1476}},
      {"snap_as20graph.txt", {6474, 6474, 26467, 26467}},
      {"ash219.mtx", {219, 85, 438, 438}},
      {"Ragusa16.mtx", {19, 20, 81, 113}},
      {"karate.mtx", {34, 34, 156, 156}},
      {"10x", {201, 1107, 23866, 41549}},
      {"10x/matrix.mtx.gz", {201, 1107, 23866, 41549}},
      {"divorce.net", {50, 9, 225, 225}},
      {"Attribute_U.npz", {1312, 1421, 23813, 23813}},
      {"20news_test.feat", {500, 1904, 36810, 61105}},
      {"docword.kos.txt.gz", {3430, 6906, 353160, 467714}},
      {"M_PL_006.csv", {17, 61, 146, 3150}},
      {"lp_e226.mtx --unweighted", {223, 472, 2768, 2768}}};
  for (const auto& [input, expected] : counts) {
    const std::string info =
        box_.Output("weft convert " + Shared("formats/" + input) +
                    " -o s --force; weft info s --json");
    EXPECT_EQ((std::array{JsonNumber(info, "left"), JsonNumber(info, "right"),
                          JsonNumber(info, "edges"),
                          JsonNumber(info, "total_weight")}),
              expected)
        << input;
  }
  EXPECT_THAT(
      box_.Shell("weft convert " + Shared("formats/lp_e226.mtx") + " -o t").err,
      HasSubstr("is negative"));
  EXPECT_THAT(box_.Output("weft cluster " + Shared("formats/10x") +
                          " -k 2 --side right"),
              HasSubstr("AAACCCAAGGAGAGTA-1\t"));
}

}  // namespace
}  // namespace weft
