// CLUTO's sparse matrices: "rows columns entries", then a line of "column
// value" pairs for each row. Its dense ones are the `matrix` format under a
// line of sizes.

#include "io/read/formats/counted_rows.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

bool IsCluto(const TextSample& text) {
  const CountedSample sample(text);
  if (sample.sizes.size() != 3 || sample.rows.size() > sample.sizes[0])
    return false;
  uint64_t entries = 0;
  size_t longest = 0;
  for (const auto& words : sample.rows) {
    if (words.size() % 2 != 0) return false;
    for (size_t i = 0; i < words.size(); i += 2, ++entries) {
      if (ParseCount(words[i]).value_or(0) - 1 >= sample.sizes[1] ||
          !ParseNumber(words[i + 1]))
        return false;
    }
    longest = std::max(longest, words.size());
  }
  // Fewer entries than declared may mean a truncated file.
  return longest > 2 && entries <= sample.sizes[2] &&
         (entries == sample.sizes[2] || longest > 4 ||
          entries * 2 != longest * sample.rows.size());
}

OpenedReader OpenCluto(Workspace& /*workspace*/, LineStream lines,
                       const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes, ReadSizes(lines));
  if (sizes.size() != 3)
    return lines.At(1,
                    InputError("expected the numbers of rows, columns and "
                               "entries (--format matrix reads a dense one)"));
  return OpenCountedRows(std::move(lines), options,
                         {.format = "CLUTO",
                          .shape = {sizes[0], sizes[1]},
                          .has_entry_weights = true,
                          .entries = sizes[2]});
}

}  // namespace

const TextFormat kClutoFormat = {
    .name = "cluto", .recognises = IsCluto, .open = OpenCluto};

}  // namespace weft
