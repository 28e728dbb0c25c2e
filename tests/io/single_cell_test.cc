// 10x Genomics' files and AnnData's.

#include "tests/support/graphs.h"

namespace weft {
namespace {

using testing::HasSubstr;

class SingleCell : public testing::Test {
 protected:
  SingleCell() {
    box_.Output("/usr/bin/python3 " WEFT_SOURCE_DIR
                "/tests/io/write_single_cell.py; mkdir geo; mv GSM1_* geo; "
                "gzip geo/*.mtx");
  }

  std::string EdgesOf(const std::string& arguments) const {
    return box_.Output("weft convert -o store --force " + arguments +
                       "; weft export store | cksum");
  }

  Sandbox box_;
};

TEST_F(SingleCell, EachFormatGivesTheMatrix) {
  const std::string by_cells = EdgesOf("cells.tsv");
  for (const char* input :
       {"cells.h5ad", "cells.h5ad --layer csc", "cells.h5ad --layer dense",
        "cells.h5ad --layer tiled", "early.h5ad", "categorical.h5ad",
        "<(gzip <cells.h5ad)"})
    EXPECT_EQ(EdgesOf(input), by_cells) << input;
  const std::string by_genes =
      EdgesOf("cells.tsv --left 2 --right 1 --weight 3");
  for (const char* input : {"v3.h5", "v2.h5", "geo", "<(tar cz geo)"})
    EXPECT_EQ(EdgesOf(input), by_genes) << input;
}

TEST_F(SingleCell, EqualBarcodesOfTwoSamplesCanBeKeptApart) {
  EXPECT_THAT(box_.Output("weft convert geo v3.h5 -o merged 2>&1"),
              HasSubstr("warning: v3.h5 shares 700 barcodes"));
  EXPECT_THAT(
      box_.Output("weft convert geo v3.h5 -o apart --separate-cells 2>&1"),
      testing::AllOf(HasSubstr("1400 right"),
                     testing::Not(HasSubstr("warning"))));
  EXPECT_THAT(box_.Output("weft export apart"),
              HasSubstr("\tgeo/GSM1:AC0-1\t"));
}

TEST_F(SingleCell, SaysWhatIsWrongWithAFile) {
  for (const auto& [input, cause] :
       {std::pair("cells.h5ad --layer scaled", "is negative"),
        {"cells.h5ad --layer none", "csc, dense, scaled, tiled"},
        {"<(head -c 9000 v3.h5)", "truncated"},
        {"huge.h5", "far fewer"},
        {"other.h5", "read_hdf"}}) {
    const Outcome outcome =
        box_.Shell(std::string("weft convert -o store --quiet ") + input);
    EXPECT_EQ(outcome.status, 3) << input;
    EXPECT_THAT(outcome.err, testing::AllOf(testing::StartsWith("weft: error"),
                                            HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace weft
