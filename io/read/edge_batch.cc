#include "io/read/edge_batch.h"

namespace weft {

void ReadTally::Add(const ReadTally& later) {
  records += later.records;
  edges += later.edges;
  zero_weights += later.zero_weights;
  negative_weights += later.negative_weights;
  recoded_lines += later.recoded_lines;
  bad_lines += later.bad_lines;
  if (first_bad_line.empty()) first_bad_line = later.first_bad_line;
  totals += later.totals;
  doubtful_nulls += later.doubtful_nulls;
  if (first_doubtful_null.empty())
    first_doubtful_null = later.first_doubtful_null;
}

void EdgeBatch::Clear() {
  for (const Side side : kSides) ids_[side].Clear();
  weights_.clear();
  tally_ = {};
}

absl::Status EdgeBatch::BadId(std::string_view left, std::string_view right) {
  const bool left_is_bad = left.empty() || left.size() > kMaxIdBytes;
  const char* const side = SideName(left_is_bad ? Side::kLeft : Side::kRight);
  const size_t size = (left_is_bad ? left : right).size();
  if (size == 0) return InputError("the %s id is empty", side);
  return InputError("the %s id is %d bytes long, and the limit is %d", side,
                    size, kMaxIdBytes);
}

}  // namespace weft
