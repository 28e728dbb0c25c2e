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
