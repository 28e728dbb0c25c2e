// Delimited text, as programs and people write it.

#include <iconv.h>

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

#include "io/read/table/field_splitter.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

std::string Recode(std::string text, const char* encoding) {
  std::string out(4 * text.size() + 4, '\0');
  iconv_t converter = iconv_open(encoding, "UTF-8");
  char* from = text.data();
  char* to = out.data();
  size_t unread = text.size();
  size_t room = out.size();
  EXPECT_EQ(iconv(converter, &from, &unread, &to, &room), 0);
  iconv_close(converter);
  return out.substr(0, out.size() - room);
}

// Writes a graph in a dialect that it draws at random.
class RandomDialect {
 public:
  explicit RandomDialect(Random& random) : random_(random) {}

  std::string Id(const char* stem) {
    const std::string plain = stem + std::to_string(random_.Below(25));
    const std::string awkward[] = {
        plain + " é€", plain + separator_ + "x",
        "say \"" + plain + "\"" + separator_ + " too", " " + plain,
        plain + "\nsecond line"};
    return Chance(3) ? awkward[random_.Below(std::size(awkward) -
                                             (line_end_ == "\r" ? 1 : 0))]
                     : plain;
  }

  std::string Write(const Graph& graph) {
    std::string text;
    if (Chance(5) && separator_.size() == 1 && separator_ != " ")
      text += "sep=" + separator_ + line_end_;
    if (Chance(4)) text += "# made by a test" + line_end_;
    if (header_ && Chance(3)) text += "Export" + line_end_ + line_end_;
    if (header_)
      text += Line("", {"user_id", "item_id", "rating", "timestamp"});
    size_t row = 0;
    for (const auto& [ids, weight] : graph) {
      std::string number = absl::StrFormat("%.2f", weight);
      if (exponents_) number = absl::StrFormat("%.4e", weight);
      if (decimal_comma_) number = absl::StrReplaceAll(number, {{".", ","}});
      text += Line(std::to_string(row++),
                   {ids.first, ids.second, number, "1700000000"});
      if (Chance(15))
        text += (Chance(2) ? separator_ + separator_ : "") + line_end_;
    }
    if (Chance(2)) text.resize(text.size() - line_end_.size());
    const char* const encoding = Pick<const char*>(
        {"UTF-8", "UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"});
    return Recode((encoding[0] == 'U' && Chance(2) ? "\uFEFF" : "") + text,
                  encoding);
  }

 private:
  bool Chance(uint64_t one_in) { return random_.Below(one_in) == 0; }
  template <typename T>
  T Pick(std::initializer_list<T> choices) {
    return choices.begin()[random_.Below(choices.size())];
  }

  std::string Line(const std::string& index, std::vector<std::string> fields) {
    if (!timestamps_) fields.pop_back();
    for (std::string& field : fields) {
      const bool needs_quotes =
          field.find_first_of(separator_ + "\"\n") != std::string::npos ||
          field[0] == ' ';
      if (needs_quotes || quote_all_)
        field = '"' +
                absl::StrReplaceAll(field,
                                    {{"\"", backslashes_ ? "\\\"" : "\"\""}}) +
                '"';
    }
    if (index_) fields.insert(fields.begin(), index);
    return absl::StrJoin(fields, separator_ == " "
                                     ? std::string(1 + random_.Below(3), ' ')
                                     : separator_) +
           trailer_ + line_end_;
  }

  Random& random_;
  std::string separator_ = Pick({"\t", ",", ";", "|", "::", " "});
  std::string line_end_ = Pick({"\n", "\r\n", "\r"});
  std::string trailer_ = Pick<std::string>({"", "", " ", separator_});
  bool header_ = Chance(2);
  bool index_ = header_ && separator_ != " " && Chance(3);
  bool timestamps_ = Chance(3);
  bool quote_all_ = Chance(4);
  bool backslashes_ = Chance(3);
  bool decimal_comma_ = Chance(4);
  bool exponents_ = Chance(5);
};

TEST(Dialects, RandomGraphsReadBackWhereverChunksEnd) {
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    Random random(seed);
    RandomDialect dialect(random);
    Graph graph;
    while (graph.size() < 30)
      graph[{dialect.Id("u"), dialect.Id("p")}] =
          static_cast<float>(1 + random.Below(40)) / 4;
    const std::string text = dialect.Write(graph);
    const absl::StatusOr<Graph> read =
        ReadText(text, {.chunk_bytes = 1 + random.Below(120)});
    ASSERT_TRUE(read.ok()) << "seed " << seed << ": " << read.status() << "\n"
                           << text;
    ASSERT_EQ(*read, graph) << "seed " << seed << "\n" << text;
  }
}

// The last line of a text is too short for the splitter's quick way.
TEST(FieldSplitter, SplitsALineAloneAsItDoesBeforeOthers) {
  constexpr std::string_view kBytes = "aaaaaaaaab,,\t\t \r;";
  Random random(1);
  for (int round = 0; round < Cases(20000); ++round) {
    std::string line;
    for (uint64_t size = random.Below(30); size > 0; --size)
      line += kBytes[random.Below(round % 2 == 0 ? kBytes.size() : 12)];
    line += round % 3 == 0 ? "\r\n" : "\n";
    for (const char* separator : {",", "\t", " "}) {
      FieldSplitter alone({separator});
      FieldSplitter followed({separator});
      const std::string text = line + std::string(40, '"');
      std::string_view rest = line;
      alone.Split(rest);
      followed.Split(rest = text);
      ASSERT_EQ(followed.fields(), alone.fields()) << line;
      ASSERT_EQ(followed.fields_with_empty(), alone.fields_with_empty());
      ASSERT_EQ(rest.size(), 40);
    }
  }
}

TEST(Dialects, ReadsTheEncodingThatItIsTold) {
  for (const auto& [encoding, id] : {std::pair("SHIFT_JIS", "表示"),
                                     {"KOI8-R", "мир"},
                                     {"UTF-16", "ü"},
                                     {"IBM037", "x"},
                                     {"CP1255", "שלום"}}) {
    EXPECT_EQ(Must(ReadText(Recode(std::string("1,a\n2,") + id, encoding),
                            {.encoding = encoding})),
              (Graph{{{"1", "a"}, 1}, {{"2", id}, 1}}))
        << encoding;
  }
  EXPECT_THAT(ReadText("1,a\n2,\xE9\n", {.encoding = "UTF-8"}),
              IsInputError("input:2: the UTF-8 text"));
  EXPECT_EQ(Must(ReadText("1,a\n2,\xE9\x81\n")),
            (Graph{{{"1", "a"}, 1}, {{"2", "é\xC2\x81"}, 1}}));
  const Outcome unknown =
      Sandbox().Shell("echo 1 a | weft convert - -o s --encoding runes");
  EXPECT_EQ(unknown.status, 2);
  EXPECT_THAT(unknown.err, testing::HasSubstr("iconv -l"));
}

TEST(Dialects, ExportReadsBackExactly) {
  const Sandbox box;
  box.Write(
      "edges",
      "left,right,weight\n\"a\tb\",\"\"\"q\"\"\",0.1\n\" "
      "x\",\"1\n2\",1e-20\n\"# y\",left,16777216\nleft,right,3.1415927\n");
  box.Output(
      "weft convert edges -o first; weft export first | weft convert - -o "
      "second");
  EXPECT_EQ(JsonNumber(box.Output("weft info first --json"), "edges"), 4);
  EXPECT_TRUE(box.Snapshot("first") == box.Snapshot("second"));
}

void ExpectTsv(const std::string& text, const std::string& tsv,
               const ReadOptions& options = {}) {
  const absl::StatusOr<Graph> read = ReadText(text, options);
  EXPECT_EQ(read.ok() ? ToTsv(*read) : read.status().ToString(), tsv) << text;
}

TEST(Dialects, TellsAHeaderFromAFirstEdge) {
  ExpectTsv("alice\tapple\nbob\tpear\n", "alice\tapple\t1\nbob\tpear\t1\n");
  ExpectTsv("source,target\nalice,apple\n", "alice\tapple\t1\n");
  ExpectTsv("leser,buch\n1,2\n", "1\t2\t1\n");
  ExpectTsv("wer,was\nu1,b1\nu2,b1\nu3,b2\n",
            "u1\tb1\t1\nu2\tb1\t1\nu3\tb2\t1\n");
  ExpectTsv("user,item,2\nbob,pear,3\n", "bob\tpear\t3\nuser\titem\t2\n");
  ExpectTsv("\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"a\" \"c\"\n",
            "a\tb\t1\na\tc\t1\n");
  ExpectTsv("user,item\na,b\nuser,item\nc,d\n", "a\tb\t1\nc\td\t1\n");
  ExpectTsv("user,item\na,b\n", "a\tb\t1\nuser\titem\t1\n", {.header = false});
  ExpectTsv("x,y\na,b\n", "a\tb\t1\n", {.header = true});
}

TEST(Dialects, KeepsIdsThatLookLikeSyntax) {
  ExpectTsv("#love\tu1\n%x\tu2\n", "#love\tu1\t1\n%x\tu2\t1\n");
  ExpectTsv("\"Weird Al\" Yankovic\t12\" single\n\"open\tb\n",
            "\"Weird Al\" Yankovic\t12\" single\t1\n\"open\tb\t1\n");
  ExpectTsv("Smith, John\tx;y\nDoe, Jane\tz;w\n",
            "Doe, Jane\tz;w\t1\nSmith, John\tx;y\t1\n");
  ExpectTsv("Ann Lee,Big Apple\nBo Wu,Red Pear\n",
            "Ann Lee\tBig Apple\t1\nBo Wu\tRed Pear\t1\n");
  ExpectTsv("\"C:\\dir\\\",x\nb,y\n", "C:\\dir\\\tx\t1\nb\ty\t1\n");
}

TEST(Dialects, ChoosesTheWeightColumn) {
  ExpectTsv("1,2,1700000000\n", "1\t2\t1\n");
  ExpectTsv("user,item,time\n1,2,5\n", "1\t2\t1\n");
  ExpectTsv("user,item,bytes\n1,2,1073741824\n", "1\t2\t1.07374182e+09\n");
  ExpectTsv("1,2,click\n", "1\t2\t1\n");
  ExpectTsv("1::2::5::978300760\n", "1\t2\t5\n");
  ExpectTsv("row,who,what,count\n9,a,b,3\n", "a\tb\t3\n",
            {.left = "who", .right = "3"});
  ExpectTsv("a;b;1.234,5\n", "a\tb\t1234.5\n");
  ExpectTsv("a;b;1,234\n", "a\tb\t1234\n", {.decimal_mark = '.'});
}

TEST(Dialects, StopsWhereTwoReadingsAreLikely) {
  EXPECT_THAT(ReadText("a;b,c\nd;e,f\n"),
              IsInputError("--separator comma decides"));
  EXPECT_THAT(ReadText("customer,dish\nann,soup\nbob,pie\n"),
              IsInputError("--header or --no-header"));
  EXPECT_THAT(ReadText("a;b;1,234\n"), IsInputError("--decimal"));
  EXPECT_THAT(ReadText("d1\t\"\t3\nd2\t\"\t1\nd3\tx\t1\nd4\tx\t1\n"),
              IsInputError("--no-quotes"));
  EXPECT_THAT(ReadText("user,item\n1,2\n", {.left = "nobody"}),
              IsUsageError("\"user\", \"item\""));
}

TEST(Dialects, ABadLineNamesFileLineAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"x,y,-3", "weight \"-3\" is negative"},
      {"x,y,NaN", "weight \"NaN\" is not a number"},
      {"x,y,inf", "weight \"inf\" is infinite"},
      {"x,y,1e99", "weight \"1e99\" is out of range"},
      {"x,y", "the weight is missing"},
      {"x", "the line has 1 field"},
      {",y,1", "the left id is empty"},
      {"x,y,1,2", "there are 4 fields"},
      {"\"x,y,1", "a quote is never closed"}};
  for (const auto& [line, cause] : cases) {
    const std::string text =
        absl::StrFormat("a,b,1\n\nc,d,2\n%s\ne,f,3\n", line);
    EXPECT_THAT(ReadText(text, {.chunk_bytes = 9}),
                IsInputError(std::string("input:4: ") + cause));
    ExpectTsv(text, "a\tb\t1\nc\td\t2\ne\tf\t3\n", {.skip_bad_lines = true});
  }
  EXPECT_THAT(ReadText("a\tb\t-1\nc\td\t2\n"), IsInputError("input:1: weight"));
}

TEST(Dialects, RefusesWhatIsPastTheLimits) {
  EXPECT_THAT(ReadText(""), IsInputError("no edge"));
  EXPECT_THAT(ReadText("a\tb\t0\n"), IsInputError("no edge"));
  EXPECT_EQ(Must(ReadText("a\t" + std::string(kMaxIdBytes, 'x'))).size(), 1);
  EXPECT_THAT(ReadText("a\t" + std::string(kMaxIdBytes + 1, 'x')),
              IsInputError("the limit is 16384"));
  EXPECT_THAT(ReadText("a\tb\n" + std::string(2 * kMiB, 'x')),
              IsInputError("input:2: the line is longer"));
  EXPECT_THAT(ReadText(absl::StrJoin(std::vector(200'001, 7), ","),
                       {.format = "baskets"}),
              IsInputError("the limit is 200000"));
  EXPECT_THAT(ReadText(std::string("some\ttext\nwith\ta NUL\0 in it\n", 27)),
              IsInputError("input:2: there is a NUL"));
}

}  // namespace
}  // namespace weft
