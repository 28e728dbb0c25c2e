// Keeps missing values from becoming a vertex that joins unrelated ones.

#ifndef WEFT_IO_READ_TABLE_NULL_IDS_H_
#define WEFT_IO_READ_TABLE_NULL_IDS_H_

#include <algorithm>
#include <bitset>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/table/table_layout.h"

namespace weft {

// For one column of ids.
class NullIds {
 public:
  NullIds(const TableLayout& layout, size_t column, const ReadOptions& options);

  // Whether `id` stands for no value. If that is in doubt, it does not, and the
  // tally notes it.
  bool Has(std::string_view id, bool was_quoted, ReadTally& tally) const {
    return !id.empty() && initials_[static_cast<uint8_t>(id[0])] &&
           Judge(id, was_quoted, tally);
  }

  // False if Has() need not be asked of a positive integer.
  bool MayHaveIntegers() const {
    return std::ranges::any_of(std::string_view("123456789"),
                               [this](char digit) { return initials_[digit]; });
  }

  static absl::Status Error(Side side, std::string_view id);

 private:
  bool Judge(std::string_view id, bool was_quoted, ReadTally& tally) const;

  std::bitset<256> initials_;
  std::vector<std::string> sure_;
  std::vector<std::string> doubtful_;
  bool quotes_make_ids_ = false;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_NULL_IDS_H_
