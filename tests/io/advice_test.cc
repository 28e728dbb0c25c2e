// What a refusal tells the user to do must work.

#include <regex>

#include "tests/support/sandbox.h"

namespace weft {
namespace {

// Each line of flags under a refusal, and each flag in its first line. One that
// lacks its value there gets `value`.
std::vector<std::string> AdviceIn(const std::string& refusal,
                                  const std::string& value) {
  const std::regex listed("\n  (--.*?): \"");
  const std::regex named(
      "(--(?:format|decimal|separator) (?!names)[^ )]+)|"
      "(--(?:separator|right))|(--[a-z-]+(?: max)?)");
  const bool has_list = std::regex_search(refusal, listed);
  std::vector<std::string> advice;
  for (std::sregex_iterator match(refusal.begin(), refusal.end(),
                                  has_list ? listed : named);
       match != std::sregex_iterator(); ++match) {
    advice.push_back(has_list              ? match->str(1)
                     : (*match)[2].matched ? match->str() + " " + value
                                           : match->str());
  }
  return advice;
}

struct Refused {
  const char* script;  // Writes the input.
  const char* flags = "";
  const char* value = "";
};

TEST(Advice, EveryFlagThatARefusalNamesGetsTheFileRead) {
  const Refused cases[] = {
      {R"(echo user_id,session_id,item_id; seq 60 | awk '{ print $1 % 7 ",s" $1 % 11 "," 80 + $1 % 13 }')"},
      {R"(echo user,item,mobile; seq 60 | awk '{ print $1 % 7 "," 80 + $1 % 13 "," $1 % 2 }')"},
      {R"(seq 60 | awk '{ print "u" $1 % 7 ",i" $1 % 13 "," 1650000000 + 977 * $1 "," 1 + $1 % 5 }')"},
      {R"(echo 0,1,2; seq 60 | awk '{ print 30 + $1 % 7 "," 80 + $1 % 13 "," 1 + $1 % 5 }')"},
      {R"(seq 60 | awk '{ printf "%d", 2 + $1 % 3; for (i = 0; i < 2 + $1 % 3; ++i) printf " %d", 10 + ($1 * 7 + i * 5) % 23; print "" }')"},
      {R"(printf 'a;b;n\nx;y;1.500\nx;z;7\n')"},
      {R"(printf 'a x 1\na y -1\nb y 2\n')"},
      {R"(printf ',x,y,z\na,1,-2,3\nb,0,4,5\nc,6,0,0\n')"},
      {R"(printf '1 1:2 2:-1\n0 2:3\n')"},
      {R"(printf '%%%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 -1\n2 2 1\n')"},
      {R"(printf 'user,item,weight\na,x,1\na,y,\nb,y,2\n')"},
      {R"(printf 'user,item,weight\na,x,1\na,y,inf\nb,y,2\n')"},
      {R"(printf 'a,x\n,y\nb,y\n')"},
      {R"(printf 'a\tx\n\\N\ty\nb\ty\n')"},
      {R"(seq 30 | sed 's/.*/u&,x/'; echo lonely)"},
      {R"(seq 30 | sed 's/.*/u&,x/'; echo a,x,y,z)"},
      {R"(printf 'a,"x\nb,y\n')", "--quotes"},
      {R"(printf '{"a": 1, "b": 2}\n{"a": 1}\n{"a": 2, "b": 3}\n')"},
      {R"(printf '{"a": 1, "b": 2, "weight": 1}\n{"a": 1, "b": 3}\n')"},
      {R"(printf '(1;2)\n(1;3)\n')"},
      {R"(printf 'a#x\nb#y\n')", "", "'#'"},
      {R"(printf 'a;x,p\nb;y,q\nc;y,p\n')"},
      {R"(printf 'a x 9e29\na x 9e29\n')"},
      {R"(printf '2 2\n1 2\n3 4\n')", "--format cluto"},
      {R"(printf 'id,n,note,x,y\na,1,2,1,2\nb,1,hi,0,3\nc,1,2,1,0\n')",
       "--format incidence", "x"}};
  const Sandbox box;
  for (const Refused& refused : cases) {
    box.Write("input", box.Output(refused.script));
    const std::string convert = "weft convert input -o store --force --quiet ";
    const Outcome refusal = box.Shell(convert + refused.flags);
    SCOPED_TRACE(refused.script + ("\n" + refusal.err));
    EXPECT_EQ(refusal.status, 3);
    const std::vector<std::string> advice =
        AdviceIn(refusal.err, refused.value);
    EXPECT_FALSE(advice.empty());
    for (const std::string& flags : advice) {
      const Outcome outcome = box.Shell(convert + flags + " " +
                                        (*refused.value ? refused.flags : ""));
      EXPECT_EQ(outcome.status, 0) << flags << "\n" << outcome.err;
    }
  }
}

// tests/python runs those that need pandas.
TEST(Advice, ThePipeThatARefusalNamesGetsTheFileRead) {
  for (
      const char* text :
      {"@relation r\n@attribute a string\n@DATA\nada,fig\nben,rye\n",
       R"({"format_url": "http://biom-format.org", "data": [[0, 0, 1], [1, 1, 2]],
            "rows": [{"id": "ada"}, {"id": "ben"}], "columns": [{"id": "fig"}, {"id": "rye"}]})"}) {
    const Sandbox box;
    box.Write("it's mine", text);
    const std::string refusal = box.Shell("weft convert it* -o s").err;
    box.Output(refusal.substr(refusal.find("pipe it in: ") + 12));
    EXPECT_THAT(box.Output("weft export STORE"),
                testing::HasSubstr("ben\trye"));
  }
}

}  // namespace
}  // namespace weft
