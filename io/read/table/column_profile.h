// What a sample shows of one column: its name, types, distinct values, order,
// range and nulls. Every reading of a table is judged by these.

#ifndef WEFT_IO_READ_TABLE_COLUMN_PROFILE_H_
#define WEFT_IO_READ_TABLE_COLUMN_PROFILE_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/read/table/column_names.h"

namespace weft {

using TableRow = std::vector<std::string>;

struct ColumnProfile {
  static ColumnProfile Of(const std::vector<TableRow>& rows, size_t column,
                          std::string name = "");

  size_t numbers() const { return wholes + fractions; }
  // Whether `count` is at least nine tenths of the values.
  bool Mostly(size_t count) const {
    return values > 0 && count * 10 >= values * 9;
  }
  bool is_numeric() const { return Mostly(numbers()); }
  bool is_distinct() const { return distinct == values; }
  // A zero stands for a time that is not known.
  bool has_timestamps() const {
    return timestamps > zeros && Mostly(timestamps + zeros);
  }
  bool has_times() const { return Mostly(dates) || has_timestamps(); }
  bool is_binary() const {
    return values > 0 && wholes == values && least >= 0 && most <= 1;
  }
  // Whether three cells in ten are zeros or nulls, as in a sparse matrix.
  bool has_gaps() const { return (zeros + nulls) * 10 >= (values + nulls) * 3; }
  // Ratings, counts and scores are mostly small or have fractions.
  bool is_like_weights() const {
    return is_numeric() && (fractions * 10 > values || most <= 10);
  }
  // Whether it holds the rows' numbers, perhaps with some rows left out.
  bool numbers_rows() const {
    return wholes == values && nulls == 0 && is_sorted && is_distinct();
  }
  bool counts_up() const {
    return numbers_rows() && most - least + 1 == static_cast<double>(values);
  }

  std::string name;
  NameRole role = NameRole::kUnknown;
  size_t nulls = 0;
  // Counts of the cells that are not null.
  size_t values = 0;
  size_t distinct = 0;
  size_t wholes = 0;
  size_t fractions = 0;
  size_t booleans = 0;

  size_t dates = 0;
  size_t with_digits = 0;
  size_t spaces = 0;  // In all the cells together.
  // Of the numbers among them.
  size_t zeros = 0;
  size_t padded = 0;  // Such as "007".
  size_t timestamps = 0;
  double least = 0;
  double most = 0;
  bool is_sorted = true;
};

// The number of distinct pairs of cells in two columns.
size_t DistinctPairs(const std::vector<TableRow>& rows, size_t a, size_t b);

// Whether the column `value` is a function of the column `key`, on so many
// repeats of a key that this is no chance. A repeat counts only if it differs
// in the column `other`, if there is one.
bool Determines(const std::vector<TableRow>& rows, size_t key, size_t value,
                std::optional<size_t> other = std::nullopt);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_COLUMN_PROFILE_H_
