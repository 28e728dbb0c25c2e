// Which graph a text is taken for: its format, its header and its columns.

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

#include "tests/support/graphs.h"

namespace weft {
namespace {

using testing::HasSubstr;

// Twelve edges. In a pattern, L and R stand for numeric ids, l and r for names,
// W for the weight, N for the row's number from 0, T for a timestamp and D for
// a date.
class Patterns {
 public:
  static std::string Rows(const std::string& pattern) {
    std::string text;
    for (size_t i = 0; i < kEdges; ++i) text += Fill(pattern, i) + "\n";
    return text;
  }

  static Graph Expected(const char* left, const char* right,
                        const char* weight) {
    Graph graph;
    for (size_t i = 0; i < kEdges; ++i)
      graph[{Fill(left, i), Fill(right, i)}] = std::stof(Fill(weight, i));
    return graph;
  }

 private:
  static constexpr size_t kEdges = 12;

  static std::string Fill(const std::string& pattern, size_t i) {
    const char* const people[] = {"ada", "ben", "cleo", "dov"};
    const char* const foods[] = {"fig", "kale", "oats", "plum", "rye"};
    const size_t left = i / 3;
    const size_t right = (i % 3 * 2 + left) % 5;
    return absl::StrReplaceAll(
        pattern, {{"$L", std::to_string(310 + 7 * left)},
                  {"$R", std::to_string(8800 + right)},
                  {"$l", people[left]},
                  {"$r", foods[right]},
                  {"$W", std::to_string(1 + i * i % 5)},
                  {"$N", std::to_string(i)},
                  {"$F", std::to_string(i % 2)},
                  {"$T", std::to_string(1650000000 + 977 * i)},
                  {"$D", absl::StrFormat("2023-05-%02d", 1 + i % 4)}});
  }
};

struct Layout {
  const char* top;
  const char* row;
  const char* left;
  const char* right;
  const char* weight;
  const char* bottom = "";
};

TEST(Readings, FindsTheIdsAndTheWeightAmongOtherColumns) {
  const Layout layouts[] = {
      {"id,customer_id,sku,qty\n", "$N,$L,$R,$W", "$L", "$R", "$W"},
      {"", "$N\t$L\t$R\t$W", "$L", "$R", "$W"},
      {"", "$N,$l,$r", "$l", "$r", "1"},
      {"when,who,what\n", "$D 08:00:$N,$L,$R", "$L", "$R", "1"},
      {"", "$l,$D,$r", "$l", "$r", "1"},
      {"", "$T $L $R $W", "$L", "$R", "$W"},
      {"reader,stars,book\n", "$L,$W,$R", "$L", "$R", "$W"},
      {"user,item,shop_id\n", "$L,$R,7$W", "$L", "$R", "1"},
      {"user,item,shop_id,plays\n", "$L,$R,7$F,$W", "$L", "$R", "$W"},
      {"user,item,has_coupon\n", "$L,$R,$F", "$L", "$R", "1"},
      {"user,item,score_time\n", "$L,$R,$T", "$L", "$R", "1"},
      {"user_id,user_name,item_id\n", "$L,$l,$R", "$L", "$R", "1"},
      {"device,country,user_id,item_id\n", "os$F,c$W,$L,$R", "$L", "$R", "1"},
      {"user,item,rating\n", "$L,$R,$W,$T", "$L", "$R", "$W"},
      {"user,item,\n", "$l,$r,$W", "$l", "$r", "$W"},
      {"L_ORDERKEY,L_PARTKEY,L_LINENUMBER,L_QUANTITY\n", "$L,$R,1$F,$W", "$L",
       "$R", "$W"},
      {"customer,product,0\n", "$l,$r,$W", "$l", "$r", "$W"},
      {"", "      $W $l $r", "$l", "$r", "$W"},
      {",order,items\n", "$N,o$N,\"['$r']\"", "o$N", "$r", "1"},
      {"V1,V2\n", "$l,$r", "$l", "$r", "1"},
      {"0,1,2\n", "$l,$r,$W", "$l", "$r", "$W"},
      {"authors,papers\n", "$l,$r", "$l", "$r", "1"},
      {"", "$l likes $r", "$l", "$r", "1"},
      {"400 9000 12\n", "$L $R $W", "$L", "$R", "$W"},
      {"", "$L:$R", "$L", "$R", "1"},
      {"", "$L\x01$R\x01$W\x01$D 10:00:00", "$L", "$R", "$W"},
      {"", "($L,$R,$W)", "$L", "$R", "$W"},
      {"", "((u'$l', u'$r'), $W.0)", "$l", "$r", "$W"},
      {"", "[\"$l\", \"$r\", $W]", "$l", "$r", "$W"},
      {"", "Row(rating=$W, user='$l', item=$R)", "$l", "$R", "$W"},
      {"", "$l $r {'seen': '$D', 'weight': np.float64($W.0)}", "$l", "$r",
       "$W"},
      {"", R"({"event_id": $N, "who": "$l", "what": "$r"})", "$l", "$r", "1"},
      {"", R"({"user": "$l", "item": "$r", "note": NaN, "text": "\ud83d"})",
       "$l", "$r", "1"},
      {" who | what \n-----+------\n", " $l | $r", "$l", "$r", "1",
       "(12 rows)\n\n"},
      {"+---+---+---+\n| a | b | n |\n+---+---+---+\n", "| $l | $r | $W |",
       "$l", "$r", "$W", "+---+---+---+\n"},
      // The first two columns stay the ids while they can be.
      {"country,year,population\n", "$l,$R,$W$W$W", "$l", "$R", "$W$W$W"},
      {"user,date,count\n", "$l,$T,$W", "$l", "$T", "$W"},
      {"user,restaurant,tag\n", "$l,$R,t$N", "$l", "$R", "1"},
      {"author,venue,papers\n", "$l,$r,$W", "$l", "$r", "$W"},
      {"", "$N $r $W", "$N", "$r", "$W"},
      {"patient,icd9,days\n", "$l,$R.5,$W$N", "$l", "$R.5", "$W$N"},
      {"", "1000000$L $R $W$N", "1000000$L", "$R", "$W$N"},
      {"", "g$N\tZNF$R|$L", "g$N", "ZNF$R|$L", "1"},
      {"", "hub $N $W", "hub", "$N", "$W"}};
  for (const Layout& layout : layouts) {
    const std::string text =
        layout.top + Patterns::Rows(layout.row) + layout.bottom;
    const absl::StatusOr<Graph> read = ReadText(text);
    EXPECT_EQ(
        read.ok() ? ToTsv(*read) : read.status().ToString(),
        ToTsv(Patterns::Expected(layout.left, layout.right, layout.weight)))
        << text;
  }
}

TEST(Readings, ShowsEachLikelyReadingWithItsFlags) {
  EXPECT_THAT(
      ReadText("user_id,session_id,item_id\n" + Patterns::Rows("$L,s$W,$R")),
      testing::AllOf(
          IsInputError(
              R"(--left user_id --right session_id --unweighted: "310"-"s1")"),
          IsInputError(
              R"(--left user_id --right item_id --unweighted: "310"-"8800")")));
  EXPECT_THAT(ReadText("user,item,mobile\n" + Patterns::Rows("$L,$R,$F")),
              IsInputError("--unweighted or --weight"));
  EXPECT_THAT(ReadText(Patterns::Rows("$l,$r,$T,$W")),
              IsInputError("--weight 4"));
  EXPECT_THAT(ReadText("0,1,2\n" + Patterns::Rows("$L,$R,$W")),
              IsInputError("--header"));
  EXPECT_THAT(ReadText("a;b;n\nx;y;1.500\nx;z;7\n"), IsInputError("--decimal"));
  EXPECT_EQ(Must(ReadText("a;b;n\nx;y;1.500\nx;z;7\n", {.decimal_mark = ','})),
            (Graph{{{"x", "y"}, 1500}, {{"x", "z"}, 7}}));
}

TEST(Readings, ANullIsNoVertex) {
  for (const std::string null : {"\\N", "NULL", "NA", "NaN"}) {
    const std::string text = Patterns::Rows("$l\t$r") + null + "\tfig\n";
    EXPECT_THAT(ReadText(text), IsInputError("input:13: the left id"));
    EXPECT_EQ(Must(ReadText(text, {.skip_bad_lines = true})),
              Patterns::Expected("$l", "$r", "1"));
    EXPECT_EQ(Must(ReadText(text, {.keep_nulls = true})).size(), 13);
    EXPECT_THAT(ReadText("a,b," + null + "\n" +
                         Patterns::Rows("$l,$r," + null) + "c,d,2\n"),
                IsInputError("weight"));
  }
  EXPECT_THAT(ReadText(Patterns::Rows("$L,$R") + "310,None\n"),
              IsInputError("the right id"));
  EXPECT_EQ(
      Must(ReadText(Patterns::Rows("$l,$r") + "ada,null\nada,\"NA\"\n")).size(),
      14);
  EXPECT_EQ(Must(ReadText("tea,KE\ntea,NA\nfig,TR\n")).size(), 3);
}

TEST(Readings, InputsAgreeOnTheirColumnsByName) {
  const Sandbox box;
  const Graph expected = {{{"ada", "fig"}, 2}, {{"ben", "rye"}, 3}};
  box.Write("parts/part-0", "user,item,rating\nada,fig,2\n");
  box.Write("parts/part-1", "rating,item,user\n3,rye,ben\n");
  EXPECT_EQ(Stored(ConvertOptions{{box.Path("parts")}}).Edges(), expected);
  EXPECT_EQ(Stored(ConvertOptions{
                       {box.Path("parts/part-0"), box.Path("parts/part-1")}})
                .Edges(),
            expected);
  EXPECT_THAT(ReadText("user,item\nada,fig\nben,fig\nitem,user\nrye,ben\n"),
              IsInputError("input:4: the header comes again"));
}

TEST(Readings, NamesWhatIsNotAGraph) {
  const std::pair<std::string, const char*> cases[] = {
      {"version https://git-lfs.github.com/spec/v1\noid sha256:0f\nsize 12\n",
       "Git LFS"},
      {std::string(64, 'e') + "  edges.csv.gz\n", "checksums"},
      {"404: Not Found", "error message"},
      {"Traceback (most recent call last):\n  File \"a.py\", line 1\n",
       "error message"},
      {"<!DOCTYPE html>\n<html lang=\"en\">\n", "HTML"},
      {"<?xml version=\"1.0\"?>\n<graphml>\n", "GraphML"},
      {"# made today\n(1;2)\n(1;3)\n", "brackets"},
      {"graph [\n  node [\n    id 0\n", "GML"},
      {"INSERT INTO t VALUES (1,2);\n", "SQL"}};
  for (const auto& [text, name] : cases)
    EXPECT_THAT(ReadText(text), IsInputError(name));
  EXPECT_EQ(Must(ReadText("id\tcluster\n(1\t0\n(2\t0\n")).size(), 2);
  EXPECT_EQ(Must(ReadText(std::string(32, 'e') + " fig\n")).size(), 1);
}

TEST(Readings, WarnsOfAnAbsurdGraph) {
  const Sandbox box;
  const auto said = [&](const std::string& text) {
    box.Write("edges", text);
    return box.Output("weft convert edges -o store --force 2>&1");
  };
  EXPECT_THAT(said(Patterns::Rows("$N\t$r")),
              HasSubstr("warning: every left vertex has only one edge"));
  EXPECT_THAT(said(Patterns::Rows("$l\tall")),
              HasSubstr("warning: the right side has only one vertex"));
  EXPECT_THAT(
      said("wer\twas\n" + Patterns::Rows("$l\t$r") + Patterns::Rows("$l\t$r")),
      HasSubstr("--header skips it"));
  EXPECT_THAT(said("user,item,date,price\n" + Patterns::Rows("$l,$r,$D,$W")),
              HasSubstr("\"price\" could be one"));
  EXPECT_THAT(said(Patterns::Rows("$l\t$r\t$L")),
              HasSubstr("one value for each vertex"));
  EXPECT_THAT(said(Patterns::Rows("$l\t$r")),
              testing::Not(HasSubstr("warning")));
}

// Purchases from a catalogue, in which $P is the item's price, $C the code of
// its name, $Q a quantity, $S another, and $I the place in the user's list.
std::string Purchases(const std::string& header, const std::string& pattern) {
  Random random(5);
  std::string text = header;
  for (int user = 0; user < 40; ++user) {
    for (uint64_t place = 1, item = 0; (item += 1 + random.Below(7)) < 25;
         ++place) {
      text += absl::StrReplaceAll(
          pattern + "\n", {{"$u", absl::StrCat("u", user)},
                           {"$i", absl::StrCat("thing ", item)},
                           {"$P", absl::StrCat(3 + item * 7 % 19, ".99")},
                           {"$C", absl::StrCat(500 + item)},
                           {"$Q", absl::StrCat(1 + (user + item * item) % 6)},
                           {"$S", absl::StrCat(1 + user * item % 11)},
                           {"$I", absl::StrCat(place)}});
    }
  }
  return text;
}

TEST(Readings, AColumnThatDescribesAVertexIsNoWeightAndNoSide) {
  const auto read = [](const char* header, const char* pattern) {
    return Must(ReadText(Purchases(header, pattern)));
  };
  EXPECT_EQ(read("who,what,cost\n", "$u,$i,$P"), read("", "$u,$i"));
  EXPECT_EQ(read("who,what,price,qty\n", "$u,$i,$P,$Q"), read("", "$u,$i,$Q"));
  EXPECT_EQ(read("", "$u,$i,$C"), read("", "$u,$i"));
  EXPECT_EQ(read("nr,label,who\n", "$C,$i,$u"), read("", "$C,$u"));
}

TEST(Readings, OnlyAWeightThatIsNamedOrAloneIsTakenInSilence) {
  const Sandbox box;
  const auto warnings = [&](const char* header, const char* pattern) {
    box.Write("edges", Purchases(header, pattern));
    return box.Output("weft convert edges -o store --force --quiet 2>&1");
  };
  EXPECT_EQ(warnings("user,item,foo\n", "$u,$i,$Q"), "");
  EXPECT_EQ(warnings("user,item,foo,weight\n", "$u,$i,$S,$Q"), "");
  EXPECT_THAT(warnings("user,item,foo,bar\n", "$u,$i,$Q,$S"),
              HasSubstr("\"bar\" could be too"));
  EXPECT_THAT(warnings("user,item,foo\n", "$u,$i,$I"),
              HasSubstr("a time or an index"));
  EXPECT_THAT(warnings("First Name,Last Name,Course\n", "$u,$i,c$Q"),
              HasSubstr("parts of one name"));
}

TEST(Readings, MirrorsMarksAndMixedBlanks) {
  const Graph both = {{{"1", "2"}, 1}, {{"2", "1"}, 1}, {{"3", "3"}, 1}};
  for (const char* text :
       {"% sym unweighted\n1 2\n3 3\n", "1\t2\n2 1\n3  3\n",
        "a,b,weight\n1,2,true\n2,1,TRUE\n2,2,false\n3,3,True\n"})
    EXPECT_EQ(Must(ReadText(text)), both) << text;
  EXPECT_EQ(Must(ReadText("who,p,q,r\na,y,n,?\nb,n,y,y\nc,n,n,y\n")),
            Must(ReadText("a p\nb q\nb r\nc r\n")));
}

TEST(Readings, SkippingANegativeCellKeepsTheRestOfItsRow) {
  for (const auto& [format, text] :
       {std::pair("", ",x,y,z\na,1,-2,3\nb,0,4,5\nc,6,0,0\n"),
        {"adjacency", "a x:1 y:-2 z:3\nb y:4 z:5\nc x:6\n"}}) {
    EXPECT_THAT(ReadText(text, {.format = format}),
                IsInputError("--skip-bad-lines leaves such"));
    EXPECT_EQ(Must(ReadText(text, {.format = format, .skip_bad_lines = true})),
              Must(ReadText("a x 1\na z 3\nb y 4\nb z 5\nc x 6\n")));
  }
}

TEST(Readings, APreviewWritesNothingAndItsFlagsPinTheReading) {
  const Sandbox box;
  box.Write("log",
            "id|user name|item|rating\n" + Patterns::Rows("$N|$l|$R|$W"));
  EXPECT_THAT(
      box.Output("weft convert log --preview -o store"),
      testing::AllOf(HasSubstr("\"ada\"  \"8800\"  1\n"),
                     testing::EndsWith(
                         "flags: --format edges --separator '|' --header "
                         "--left 'user name' --right item --weight rating\n")));
  EXPECT_EQ(box.Output("ls"), "log\n");
  box.Output(
      "weft convert log -o guessed; eval weft convert log -o pinned $(weft "
      "convert log --preview | sed -n 's/^flags: //p')");
  EXPECT_TRUE(box.Snapshot("guessed") == box.Snapshot("pinned"));
}

TEST(Readings, OtherTablesAreReadByTheirProfiles) {
  const Sandbox box;
  box.Write("labels", "id\tcluster\n1\t0\n2\t0\n3\t0\n4\t1\n5\t1\n6\t1\n");
  for (const char* truth :
       {"id,title,genre\n1,a,x\n2,b,x\n3,c,x\n4,d,y\n5,e,y\n6,f,y\n",
        ",id,label\n0,6,y\n1,1,x\n2,5,y\n3,2,x\n4,4,y\n5,3,x\n",
        ",kind\n1,x\n2,x\n3,x\n4,y\n5,y\n6,y\n",
        "1 a b\n2 a b\n3 a b\n4 a c d\n5 a c d\n6 a c d\n", "3 1 2\n4 6 5\n"}) {
    box.Write("truth", truth);
    const std::string scores =
        box.Output("weft evaluate labels --truth truth --json");
    EXPECT_EQ(JsonNumber(scores, "accuracy"), 1) << truth;
    EXPECT_EQ(JsonNumber(scores, "vertices"), 6) << truth;
  }

  // Only the attributes can keep 1, 2 and 3 together.
  box.Write("edges",
            "1 p\n1 q\n2 p\n2 q\n3 p\n3 q\n4 s\n4 t\n5 s\n5 t\n6 s\n6 t\n");
  for (const auto& [kind, table] :
       {std::pair("geo --left-epsilon 5",
                  ",id,shop_lng,shop_lat\n0,4,20,70\n1,1,10,80\n2,5,20.1,70\n3,"
                  "2,10.2,80\n4,6,20.05,70\n5,3,10.1,80\n"),
        {"euclidean --left-epsilon 1",
         "6 2\n1 0.5 0\n2 0.5 0\n3 0.5 0\n4 9 9\n5 9 9\n6 9 9\n"},
        {"jaccard --left-epsilon 0.5",
         "1\ta\tx\ty\n2\tb\tx\ty\n3\tc\tx\ty\n4\td\tv\tw\n5\te\tv\tw\n6\tf\tv\t"
         "w\n"}}) {
    box.Write("table", table);
    EXPECT_EQ(
        JsonNumber(
            box.Output(
                std::string("weft evaluate labels --graph edges --json --mu 2 "
                            "--left-attributes table --left-similarity ") +
                kind),
            "violations"),
        0)
        << kind;
  }
  box.Write("names", "1 Ada of the hill\n2 Ben\n");
  EXPECT_THAT(box.Output("weft cluster edges -o r; weft report r --left-names "
                         "names; cat r/report.html"),
              HasSubstr("Ada of the hill"));
}

}  // namespace
}  // namespace weft
