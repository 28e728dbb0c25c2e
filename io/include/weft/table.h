// Tables with typed columns, such as data frames and Parquet files. weft picks
// their columns as it does those of a CSV file.

#ifndef WEFT_TABLE_H_
#define WEFT_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#pragma GCC visibility push(default)

namespace weft {

class TextCells {
 public:
  void Add(std::string_view cell) {
    ends_.push_back(bytes_.append(cell).size());
  }

  size_t size() const { return ends_.size(); }
  std::string_view operator[](size_t row) const {
    const size_t begin = row == 0 ? 0 : ends_[row - 1];
    return {bytes_.data() + begin, ends_[row] - begin};
  }
  std::string_view bytes() const { return bytes_; }

 private:
  std::string bytes_;
  std::vector<size_t> ends_;
};

// A run of one column's cells. A null is an empty text or a NaN. A whole number
// stands for its digits, so 7, 7.0 and "7" are the same id, and the runs of one
// column may differ in kind.
using TableCells =
    std::variant<TextCells, std::vector<int64_t>, std::vector<double>>;

// What the ids of each side were before they became text: "text", or a name
// such as "int32" that a table gave. Results pass it on, so that a client can
// restore them. Ids from several types of number have the type "number".
struct IdTypes {
  std::string left = "text";
  std::string right = "text";
};

struct TableSchema {
  struct Column {
    std::string name;
    std::string type = "text";
    // False for lists and the like. Their cells are never asked for.
    bool is_readable = true;
  };

  std::vector<Column> columns;
  // The first column is an index. It counts only as the names of the rows of a
  // dense table that has no others.
  bool has_index = false;
  bool is_dense =
      false;  // It is known to be a matrix with a name for each row.
  std::string type_of_names = "text";  // They are ids in a dense table.
  uint64_t rows = 0;                   // 0 if it is not known.
  // The first so many columns are an index that has names or text. Unlike the
  // one above, they can be ids, but they are never the cells of a matrix.
  size_t index_levels = 0;
};

// It is called from any thread, one call at a time.
class TypedTable {
 public:
  virtual ~TypedTable() = default;

  // Comes first, when the turn of a named table has come. A query can start
  // here.
  virtual absl::Status Open() { return absl::OkStatus(); }
  // Whether it may share a connection with others that say so. No two of them
  // are open at one time.
  virtual bool takes_turns() const { return false; }
  virtual const TableSchema& schema() const = 0;
  // The first `rows` cells of a column, or all if it has fewer.
  virtual absl::StatusOr<TableCells> Peek(size_t column, size_t rows) = 0;
  // Starts to read these columns from the first row, in batches of at most
  // `rows`. A table that can be read only once fails the second time.
  virtual absl::Status Begin(const std::vector<size_t>& columns,
                             size_t rows) = 0;
  // The next cells of each of those columns, or no columns at the end.
  virtual absl::StatusOr<std::vector<TableCells>> Next() = 0;
};

struct TableSources {
  // Wherever a call takes the path of a table, it takes one of these names.
  std::map<std::string, std::shared_ptr<TypedTable>> named;
  // Without it, Parquet files are refused.
  std::function<absl::StatusOr<std::shared_ptr<TypedTable>>(
      const std::string& path)>
      open_parquet;
  // What using it adds to the process. It is taken from the memory budget, with
  // a warning if that is too small.
  uint64_t parquet_bytes = 0;
};

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_TABLE_H_
