// Random graphs in every layout of text. None may be read as another graph.

#include <algorithm>
#include <numeric>

#include "absl/strings/str_join.h"

#include "tests/support/graphs.h"

namespace weft {
namespace {

struct Written {
  std::string text;
  Graph graph;
  std::string format;
};

class RandomLayout {
 public:
  explicit RandomLayout(uint64_t seed)
      : random_(seed),
        rows_(12 + random_.Below(40)),
        columns_(9 + random_.Below(30)),
        cells_(rows_) {
    for (auto& row : cells_) {
      for (size_t i = 2 + random_.Below(6); i > 0; --i)
        row[random_.Below(columns_)] = 1 + random_.Below(5);
    }
  }

  Written Write() {
    switch (random_.Below(12)) {
      case 0:
        return Dense(/*has_names=*/true);
      case 1:
        return Dense(/*has_names=*/false);
      case 2:
        return Lists(/*has_heads=*/true);
      case 3:
        return Lists(/*has_heads=*/false);
      case 4:
        return Counted();
      case 5:
        return Array();
      default:
        return Table();
    }
  }

 private:
  struct Column {
    std::string name;
    std::function<std::string(size_t place, size_t row, size_t column)> cell;
  };

  bool Chance(uint64_t one_in) { return random_.Below(one_in) == 0; }
  std::string Pick(std::initializer_list<const char*> choices) {
    return choices.begin()[random_.Below(choices.size())];
  }
  std::string Left(size_t row) const {
    return left_stem_ + std::to_string(row + 1);
  }
  std::string Right(size_t column) const {
    return right_stem_ + std::to_string(column + 1);
  }

  Graph Expected(bool has_weights) const {
    Graph graph;
    for (size_t row = 0; row < rows_; ++row) {
      for (const auto& [column, weight] : cells_[row])
        graph[{Left(row), Right(column)}] =
            has_weights ? static_cast<float>(weight) : 1;
    }
    return graph;
  }

  size_t Cell(size_t row, size_t column) const {
    return cells_[row].contains(column) ? cells_[row].at(column) : 0;
  }

  // The first three can be told by their values, and the others only by their
  // names.
  Column Extra(size_t kind) {
    const auto drawn = [this](const char* stem, uint64_t values) {
      return [=, this](size_t, size_t, size_t) {
        return stem + std::to_string(random_.Below(values));
      };
    };
    switch (kind) {
      case 0:
        return {
            Pick({"id", "row_id", "event_id", "index", "nr"}),
            [](size_t place, size_t, size_t) { return std::to_string(place); }};
      case 1:
        return {Pick({"timestamp", "ts", "created_at", "zeit"}),
                [](size_t place, size_t, size_t) {
                  return std::to_string(1600000000 + 61 * place);
                }};
      case 2:
        return {Pick({"date", "day", "datum"}), drawn("2024-06-1", 9)};
      case 3:
        return {Pick({"is_new", "has_photo", "promo_flag"}), drawn("", 2)};
      case 4:
        return {Pick({"store_id", "category_id", "zip"}), drawn("90", 6)};
      default:
        return {Pick({"device", "country", "event_type", "herkunft"}),
                drawn("kind", 3)};
    }
  }

  // Edge lists, JSON Lines and tuples.
  Written Table() {
    const std::string style =
        Pick({",", ",", "\t", ";", "|", "\x01", "json", "tuple"});
    const bool has_header = style == "json" || (style != "tuple" && !Chance(4));
    const bool has_weights = Chance(2);
    const bool is_known = !Chance(5);
    std::vector<Column> table = {
        {is_known ? Pick({"user", "user_id", "customerId", "Author"}) : "kunde",
         [this](size_t, size_t row, size_t) { return Left(row); }},
        {is_known ? Pick({"item", "product_id", "movieId", "tag"}) : "ware",
         [this](size_t, size_t, size_t column) { return Right(column); }}};
    const auto insert = [&](Column column, size_t place) {
      table.insert(table.begin() + static_cast<ptrdiff_t>(place),
                   std::move(column));
    };
    if (has_weights)
      insert({Pick({"rating", "weight", "count", "plays"}),
              [this](size_t, size_t row, size_t column) {
                return std::to_string(Cell(row, column));
              }},
             has_header ? random_.Below(3) : 2);
    // Without a header, a weight has to follow the ids.
    for (size_t kind = 0; kind < (has_header ? 6 : 3); ++kind) {
      if (Chance(3))
        insert(Extra(kind), has_header  ? random_.Below(table.size() + 1)
                            : Chance(2) ? 0
                                        : table.size());
    }

    std::vector<std::pair<size_t, size_t>> edges;
    for (size_t row = 0; row < rows_; ++row) {
      for (const auto& [column, weight] : cells_[row])
        edges.emplace_back(row, column);
    }
    for (size_t i = Chance(2) ? edges.size() : 0; i > 1; --i)
      std::swap(edges[i - 1], edges[random_.Below(i)]);
    const auto line = [&](auto field) {
      const std::string fields =
          absl::StrJoin(table, style.size() > 1 ? "," : style,
                        [&](std::string* out, const Column& column) {
                          *out += field(column);
                        });
      return (style == "json"    ? "{" + fields + "}"
              : style == "tuple" ? "(" + fields + ")"
                                 : fields) +
             "\n";
    };
    std::string text =
        has_header && style != "json"
            ? line([](const Column& column) { return column.name; })
            : "";
    for (size_t place = 0; place < edges.size(); ++place) {
      text += line([&](const Column& column) {
        const std::string cell =
            column.cell(place, edges[place].first, edges[place].second);
        return style == "json"
                   ? absl::StrFormat(R"("%s":"%s")", column.name, cell)
                   : cell;
      });
    }
    return {text, Expected(has_weights)};
  }

  Written Dense(bool has_names) {
    const std::string separator = Pick({",", "\t", ";"});
    const bool has_header = has_names || Chance(2);
    const std::string zero =
        has_names ? Pick({"0", "0.0", "", "NA", "False"}) : "0";
    const bool has_margins = has_names && zero == "0" && Chance(2);
    if (!has_names) left_stem_ = "";
    right_stem_ = !has_header ? "" : has_names ? right_stem_ : "p";
    std::vector<std::vector<std::string>> lines(1,
                                                {Pick({"", "site", "userId"})});
    std::vector<size_t> totals(columns_);
    for (size_t column = 0; column < columns_; ++column)
      lines[0].push_back(Right(column));
    if (has_margins) lines[0].emplace_back("Total");
    for (size_t row = 0; row < rows_ + (has_margins ? 1 : 0); ++row) {
      std::vector<std::string>& line =
          lines.emplace_back(1, row < rows_ ? Left(row) : "Total");
      size_t sum = 0;
      for (size_t column = 0; column < columns_; ++column) {
        const size_t cell = row < rows_ ? Cell(row, column) : totals[column];
        line.push_back(cell == 0         ? zero
                       : zero == "False" ? "True"
                                         : std::to_string(cell));
        totals[column] += cell;
        sum += cell;
      }
      if (has_margins) line.push_back(std::to_string(sum));
    }
    std::string text;
    for (size_t i = has_header ? 0 : 1; i < lines.size(); ++i)
      text += absl::StrJoin(lines[i].begin() + (has_names ? 0 : 1),
                            lines[i].end(), separator) +
              "\n";
    return {text, Expected(zero != "False"),
            has_names ? "incidence" : "matrix"};
  }

  Written Lists(bool has_heads) {
    const std::string separator = Pick({",", "\t", " "});
    const std::string inner = has_heads && separator == "\t" && Chance(2)
                                  ? Pick({",", " ", "|"})
                                  : separator;
    if (!has_heads) left_stem_ = "";
    std::string text;
    for (size_t row = 0; row < rows_; ++row) {
      text += (has_heads ? Left(row) + separator : "") +
              absl::StrJoin(cells_[row], inner,
                            [this](std::string* out, const auto& cell) {
                              *out += Right(cell.first);
                            }) +
              "\n";
    }
    return {text, Expected(false), has_heads ? "adjacency" : "baskets"};
  }

  // CLUTO and hMETIS.
  Written Counted() {
    left_stem_ = right_stem_ = "";
    const bool is_cluto = Chance(2);
    std::string text = absl::StrFormat(
        "%d %d%s\n", rows_, columns_,
        is_cluto ? " " + std::to_string(Expected(true).size()) : "");
    for (const auto& row : cells_) {
      for (const auto& [column, weight] : row)
        text +=
            Right(column) + (is_cluto ? absl::StrFormat(" %d ", weight) : " ");
      text += "\n";
    }
    return {text, Expected(is_cluto), is_cluto ? "cluto" : "hmetis"};
  }

  Written Array() {
    left_stem_ = right_stem_ = "";
    std::string text = absl::StrFormat(
        "%%%%MatrixMarket matrix array real general\n%d %d\n", rows_, columns_);
    for (size_t i = 0; i < rows_ * columns_; ++i)
      text += std::to_string(Cell(i % rows_, i / rows_)) + ".0D+00\n";
    return {text, Expected(true), "mtx"};
  }

  Random random_;
  size_t rows_;
  size_t columns_;
  std::vector<std::map<size_t, size_t>> cells_;
  std::string left_stem_ = Pick({"u", "", "10"});
  std::string right_stem_ = Pick({"p", "", "50"});
};

TEST(Layouts, EachGivesItsGraphOrAsksForAFlag) {
  const int count = Cases(1500);
  int refused = 0;
  for (int seed = 0; seed < count; ++seed) {
    const Written written = RandomLayout(seed).Write();
    SCOPED_TRACE(
        absl::StrFormat("seed %d\n%s", seed, written.text.substr(0, 300)));
    absl::StatusOr<Graph> read =
        ReadText(written.text, {.chunk_bytes = 64 + static_cast<size_t>(seed)});
    if (!read.ok()) {
      ++refused;
      EXPECT_THAT(read,
                  testing::AnyOf(IsInputError("decides)\n  --"),
                                 IsInputError("--format " + written.format)));
      if (written.format.empty()) continue;
      read = ReadText(written.text, {.format = written.format});
    }
    EXPECT_TRUE(read.ok() && *read == written.graph)
        << (read.ok() ? ToTsv(*read).substr(0, 60) : read.status().ToString());
  }
  RecordProperty("refused", refused);
  EXPECT_LT(refused, count / 10);
}

TEST(Layouts, ListsMayHaveColonsBracketsAndWeights) {
  const Graph graph = {{{"a", "x"}, 1}, {{"a", "y"}, 1}, {{"b", "y"}, 1}};
  for (const char* text : {"a: x y\nb: y\n", "a: x,y\nb: y\n",
                           "user,items\na,\"['x', 'y']\"\nb,['y']\n",
                           "a x:1 y:1\nb y:1\n", "a,x,y\nb,y,NULL\n"})
    EXPECT_EQ(Must(ReadText(text, {.format = "adjacency"})), graph) << text;
}

TEST(Layouts, AnnotationsAreNeitherItemsNorCells) {
  const Graph graph = {
      {{"a", "x"}, 1}, {{"a", "v"}, 1}, {{"b", "v"}, 1}, {{"c", "z"}, 1}};
  EXPECT_EQ(
      Must(ReadText(
          "id,title,tags,year\na,One,x|v,1999\nb,Two,v,2001\nc,Three,z,2001\n",
          {.format = "adjacency", .right = "tags"})),
      graph);
  const std::string table =
      "gene,chr,length,x,v,z,kind\na,chr1,900,1,1,0,coding\nb,chr1,750,0,1,0,"
      "coding\nc,chrX,80,0,0,1,other\n";
  EXPECT_THAT(ReadText(table), IsInputError("--format incidence"));
  EXPECT_EQ(Must(ReadText(table, {.format = "incidence"})), graph);
}

TEST(Layouts, ReadsTheRarerFormsOfMarkedFormats) {
  const std::pair<const char*, Graph> cases[] = {
      {"%MatrixMarket matrix array integer symmetric\n2 2\n0\n3\n4\n",
       {{{"1", "2"}, 3}, {{"2", "1"}, 3}, {{"2", "2"}, 4}}},
      {"% hypergraph\n2 4 11\n5 1 2 3\n7 4\n1\n1\n1\n1\n",
       {{{"1", "1"}, 5}, {{"1", "2"}, 5}, {{"1", "3"}, 5}, {{"2", "4"}, 7}}},
      {"2 9 3\n0,1 cost:2 4:0.5\n2 8:3\n",
       {{{"1", "4"}, 0.5}, {{"2", "8"}, 3}}},
      {"*Vertices 3 2\n1 \"2\"\n3 x\n*Edges\n1: 1 3\n2: 2 3 4\n",
       {{{"2", "x"}, 1}, {{"2 (2)", "x"}, 4}}}};
  for (const auto& [text, graph] : cases)
    EXPECT_EQ(Must(ReadText(text)), graph) << text;
  EXPECT_EQ(Must(ReadText("1 4:0 5:2\n", {.unweighted = true})),
            (Graph{{{"1", "5"}, 1}}));
  EXPECT_THAT(ReadText("3 9 6\n1 1 2 1 3 1\n4 1\n"), IsInputError("truncated"));
  EXPECT_THAT(ReadText("%%MatrixMarket matrix array real general\n4000000000 "
                       "4000000000\n1\n"),
              IsInputError("truncated"));
}

}  // namespace
}  // namespace weft
