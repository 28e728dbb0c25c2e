#include "io/read/table/null_ids.h"

#include <algorithm>

#include "absl/strings/ascii.h"

#include "io/read/table/cell_type.h"

namespace weft {
namespace {

// Among codes of two capitals, "NA" is Namibia or North America.
bool AreTwoLetterCodes(const std::vector<std::string_view>& cells) {
  return !cells.empty() &&
         std::ranges::all_of(cells, [](std::string_view cell) {
           return cell.size() == 2 &&
                  std::ranges::all_of(cell, absl::ascii_isupper);
         });
}

}  // namespace

NullIds::NullIds(const TableLayout& layout, size_t column,
                 const ReadOptions& options)
    : sure_(options.nulls) {
  if (options.keep_nulls) return;
  if (sure_.empty()) {
    const ColumnProfile cells = ColumnProfile::Of(layout.sample, column);
    // What `weft export` writes are ids, whatever they look like.
    const bool is_export =
        layout.header == TableRow{"left", "right", "weight"} &&
        layout.dialect.separator == "\t";
    const bool has_digits = cells.Mostly(cells.with_digits);
    quotes_make_ids_ = !has_digits;
    for (const std::string_view word : kNullWords) {
      if (word != "NA" || !AreTwoLetterCodes(layout.Cells(column)))
        (is_export ? doubtful_ : sure_).emplace_back(word);
    }
    for (const std::string_view word : kDoubtfulNullWords)
      (has_digits && !is_export ? sure_ : doubtful_).emplace_back(word);
  }
  for (const auto* words : {&sure_, &doubtful_}) {
    for (const std::string& word : *words)
      initials_.set(static_cast<uint8_t>(word[0]));
  }
}

bool NullIds::Judge(std::string_view id, bool was_quoted,
                    ReadTally& tally) const {
  const bool is_sure = std::ranges::count(sure_, id) > 0;
  if (is_sure && !(was_quoted && quotes_make_ids_)) return true;
  if ((is_sure || std::ranges::count(doubtful_, id) > 0) &&
      tally.doubtful_nulls++ == 0)
    tally.first_doubtful_null = id;
  return false;
}

absl::Status NullIds::Error(Side side, std::string_view id) {
  if (id.empty())
    return InputError(
        "the %s id is empty (--skip-bad-lines leaves such lines out)",
        SideName(side));
  return InputError(
      "the %s id is %s, which stands for no value (--skip-bad-lines leaves "
      "such lines out, and --keep-nulls reads it as an id)",
      SideName(side), Quoted(id));
}

}  // namespace weft
