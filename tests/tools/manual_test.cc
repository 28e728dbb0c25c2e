// What the help and the docs tell a user to type.

#include "tests/support/sandbox.h"
#include "tools/cli/command.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// The blocks of a page that are marked as sh. A line that starts one of the
// set-up scripts is left out: CI is already inside one.
std::string CommandsOf(const std::string& page) {
  return R"(sed -n '/^```sh$/,/^```$/ { /^```/d; /^tools\/\(test\|package\)/d; /^tools\/run *\(#.*\)\?$/d; s/tools\/run /weft /; p }' )" WEFT_SOURCE_DIR
         "/" +
         page;
}

TEST(Manual, TheCommandsOfTheReadmeAndTheDocsRun) {
  for (const auto& [page, made] : {std::pair("README.md", "result/report.html"),
                                   {"docs/abc.md", "groups/left.tsv"}}) {
    const Sandbox box;
    box.Output(box.Output(CommandsOf(page)));
    EXPECT_NE(box.Read(made), "") << page;
  }
}

TEST(Manual, TheGuideLeadsToSegmentsTopicsAndCells) {
  const Sandbox box;
  box.Output(
      R"(weft generate planted --left 900 --right 600 --edges 30000 -k 4 > words.tsv
      mkdir filtered_feature_bc_matrix; cd filtered_feature_bc_matrix
      seq 200 | sed 's/.*/ENSG&\tGene&\tGene Expression/' > features.tsv
      seq 300 | sed 's/.*/AC&-1/' > barcodes.tsv
      awk 'BEGIN { print "%%MatrixMarket matrix coordinate integer general\n200 300 12000"
          for (c = 0; c < 300; ++c) for (g = 0; g < 40; ++g) print c % 3 * 60 + (g * 7 + c) % 80 + 1, c + 1, 2 }' > matrix.mtx; gzip *)");
  EXPECT_THAT(box.Shell(box.Output(CommandsOf("docs/guide.md"))).err,
              HasSubstr("the cells are on the right"));
  EXPECT_THAT(
      box.Read("segments/report.html"),
      AllOf(HasSubstr("<h1>Our shoppers"), HasSubstr("Our largest segment")));
  EXPECT_THAT(box.Read("topics/k12/report.html"), HasSubstr("How they nest"));
  EXPECT_THAT(box.Read("markers.csv"), HasSubstr("Gene"));
  for (const char* made :
       {"between.tsv", "inside/left.tsv", "campaigns/left.tsv"})
    EXPECT_NE(box.Read(made), "") << made;
}

TEST(Manual, TheDemoFindsTheShoppersInterests) {
  if (kSanitized) GTEST_SKIP() << "the script runs the ordinary build";
  EXPECT_THAT(Sandbox().Output("WEFT_BUILD_DIR=" WEFT_BUILD_DIR
                               " " WEFT_SOURCE_DIR "/tools/run"),
              testing::ContainsRegex("accuracy +0.9"));
}

TEST(Manual, EveryCommandHasHelpWithAnExample) {
  for (const auto& command : MakeCommands()) {
    const Command::About about = command->about();
    EXPECT_THAT(Sandbox().Output(absl::StrFormat("weft %s --help", about.name)),
                AllOf(HasSubstr(about.example), HasSubstr("--memory"),
                      testing::Not(HasSubstr("{false}"))));
  }
}

TEST(Manual, AMistypedWordGetsASuggestion) {
  for (const auto& [typed, meant] :
       {std::pair("clutser", "cluster"),
        {"cluster x --method snem", "hope-snem"},
        {"cluster x --method birm", "brim"},
        {"cluster x --previuos y", "--previous"}}) {
    EXPECT_THAT(Sandbox().Shell(std::string("weft ") + typed).err,
                HasSubstr(absl::StrFormat("did you mean %s?", meant)));
  }
}

TEST(Manual, BashCompletesCommandsFlagsAndChoices) {
  EXPECT_EQ(Sandbox().Output(R"(source <(weft --bash-completion)
      try() { COMP_WORDS=(weft "$@"); COMP_CWORD=$#; _weft; echo "${COMPREPLY[*]}"; }
      try co; try cluster --prev; try cluster --method abc-t; try generate sh)"),
            "convert\n--previous\nabc-tda\nshoppers\n");
}

}  // namespace
}  // namespace weft
