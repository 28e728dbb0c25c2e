// Reports as a browser sees them, and embeddings as NumPy does.

#include <unistd.h>

#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

TEST(Report, ChromiumShowsThePicturesAndKeepsIdsAndNamesAsText) {
  const Sandbox box;
  box.Write("names",
            "1\t</bdi></table><script>document.title = 'run'</script> & é\n");
  box.Output(
      R"(weft generate bicliques -k 3 | sed 's/\t0\t/\t<img\/src=x>\t/' | weft cluster - -k 3 -o r
                weft report r --right-names names)");
  box.Write("probe.html", R"(<iframe src="r/report.html" onload="
      const page = this.contentDocument;
      document.body.textContent = [
          [...page.images].map(image => image.naturalWidth + 'x' + image.naturalHeight), page.scripts.length,
          ...[...page.querySelectorAll('bdi')].map(name => name.textContent)].join('|') + '|'"></iframe>)");
  const std::string seen = box.Output(absl::StrFormat(
      "HOME=$PWD chromium --headless --disable-gpu --disable-quic "
      "--no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync "
      "--allow-file-access-from-files --user-data-dir=profile %s --dump-dom "
      "file://$PWD/probe.html",
      geteuid() == 0 ? "--no-sandbox" : ""));
  EXPECT_THAT(
      seen,
      AllOf(HasSubstr("<body>6x9,6x9|0|"), HasSubstr("|&lt;img/src=x&gt;|"),
            HasSubstr("|&lt;/bdi&gt;&lt;/table&gt;&lt;script&gt;document.title "
                      "= 'run'&lt;/script&gt; &amp; é|")));
}

TEST(Report, ShowsWhatEachMethodHasWithoutTheStore) {
  const Sandbox box;
  box.Output(R"(weft generate bicliques -k 4 | weft convert - -o store
                weft cluster store --method brim --max-k 6 -o brim
                weft cluster store --method sre -k 4 --previous brim -o sre
                weft cluster store --method abc-tda --mu 9 --left-similarity shared --left-epsilon 1 -o none
                rm -r store; weft report brim; weft report sre; weft report none)");
  EXPECT_THAT(
      box.Read("brim/report.html"),
      AllOf(HasSubstr("Modularity against k"), HasSubstr("Flow of weight"),
            HasSubstr("Time and memory"), Not(HasSubstr("Tree of splits")),
            Not(HasSubstr("http:")), Not(HasSubstr("https:"))));
  EXPECT_THAT(box.Read("sre/report.html"),
              AllOf(HasSubstr("Tree of splits"),
                    HasSubstr("Since the previous result")));
  EXPECT_THAT(box.Read("none/report.html"), HasSubstr("0 clusters"));
}

TEST(Report, StaysUnderTwoMegabytesWithManyClustersAndLongIds) {
  const Sandbox box;
  box.Output(R"(weft generate bicliques -k 400 --left 3 --right 10 |
                awk -v OFS='\t' 'BEGIN { for (i = 0; i < 500; i++) tail = tail "<" } { print $1 tail, $2 tail }' |
                weft cluster - --method abc-bua -o r; weft report r)");
  EXPECT_LT(box.Read("r/report.html").size(), 2'000'000);
  EXPECT_THAT(box.Read("r/report.html"), HasSubstr("more, in summary.json"));
}

TEST(Report, ReplacesOnlyAReportAndOnlyWithForce) {
  const Sandbox box;
  box.Output(
      "weft generate bicliques > edges; weft cluster edges -k 2 -o r; weft "
      "report r; weft report r --force");
  EXPECT_EQ(box.Shell("weft report r").status, 2);
  box.Output("weft cluster edges -k 2 -o r --force");
  box.Write("r/report.html", "mine");
  EXPECT_EQ(box.Shell("weft report r --force").status, 2);
  EXPECT_EQ(box.Read("r/report.html"), "mine");
}

TEST(Embed, NumPyLoadsUnitRowsThatLieCloseInsideAClass) {
  const Sandbox box;
  box.Write("check.py", R"(
import numpy as np
x = np.load("e/embedding.npy")
ids = np.loadtxt("e/ids.tsv", dtype=int, skiprows=1)
same = (ids // 5)[:, None] == ids // 5
print(x.shape, x.dtype, np.allclose((x * x).sum(1), 1), (x @ x.T)[same].min() > (x @ x.T)[~same].max())
)");
  for (const auto& [side, rows] :
       {std::pair("left", "5 --right 9"), {"right", "9 --right 5"}}) {
    EXPECT_EQ(box.Output(absl::StrFormat(
                  "weft generate bicliques -k 4 --left %s | weft embed - "
                  "--beta 4 --side %s -o e --force; /usr/bin/python3 check.py",
                  rows, side)),
              "(20, 4) float32 True True\n");
  }
}

}  // namespace
}  // namespace weft
