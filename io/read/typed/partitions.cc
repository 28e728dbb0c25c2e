#include "io/read/typed/partitions.h"

#include <algorithm>
#include <filesystem>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"

#include "io/read/containers/parts.h"
#include "io/read/table/column_names.h"
#include "io/read/text.h"
#include "io/read/typed/cell_texts.h"
#include "io/status.h"

namespace weft {
namespace {

// As Hive, Spark and Arrow write it.
std::string PartitionValue(std::string_view text) {
  if (text == "__HIVE_DEFAULT_PARTITION__") return "";
  std::string value;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '%' && i + 2 < text.size() &&
        absl::ascii_isxdigit(text[i + 1]) &&
        absl::ascii_isxdigit(text[i + 2])) {
      value += absl::HexStringToBytes({&text[i + 1], 2});
      i += 2;
    } else {
      value += text[i];
    }
  }
  return value;
}

// A table with one more column, all of whose cells are the same.
class WithConstant final : public TypedTable {
 public:
  WithConstant(std::shared_ptr<TypedTable> table, const std::string& name,
               std::string value)
      : table_(std::move(table)),
        schema_(table_->schema()),
        place_(schema_.columns.size()),
        value_(std::move(value)) {
    const std::optional<uint64_t> number = ParseCount(value_);
    schema_.columns.push_back({name, number && std::to_string(*number) == value_
                                         ? "number"
                                         : "text"});
  }

  const TableSchema& schema() const override { return schema_; }

  absl::StatusOr<TableCells> Peek(size_t column, size_t rows) override {
    return column == place_ ? Repeated(std::min<uint64_t>(rows, schema_.rows))
                            : table_->Peek(column, rows);
  }

  absl::Status Begin(const std::vector<size_t>& columns, size_t rows) override {
    wanted_ = columns;
    std::vector<size_t> stored = columns;
    std::erase(stored, place_);
    batch_rows_ = rows;
    unread_ = schema_.rows;
    reads_table_ = !stored.empty();
    return reads_table_ ? table_->Begin(stored, rows) : absl::OkStatus();
  }

  absl::StatusOr<std::vector<TableCells>> Next() override {
    std::vector<TableCells> batch;
    size_t rows = std::min<uint64_t>(batch_rows_, unread_);
    if (reads_table_) {
      WEFT_ASSIGN_OR_RETURN(batch, table_->Next());
      if (batch.empty()) return batch;
      rows = RowsIn(batch.front());
    } else if (rows == 0) {
      return batch;
    }
    unread_ -= rows;
    for (size_t i = 0; i < wanted_.size(); ++i) {
      if (wanted_[i] == place_)
        batch.insert(batch.begin() + static_cast<ptrdiff_t>(i), Repeated(rows));
    }
    return batch;
  }

 private:
  TableCells Repeated(size_t rows) const {
    TextCells cells;
    while (cells.size() < rows) cells.Add(value_);
    return cells;
  }

  const std::shared_ptr<TypedTable> table_;
  TableSchema schema_;
  const size_t place_;
  const std::string value_;
  std::vector<size_t> wanted_;
  size_t batch_rows_ = 0;
  uint64_t unread_ = 0;
  bool reads_table_ = false;
};

}  // namespace

std::string PathInTable(const std::string& path) {
  std::filesystem::path inside;
  for (const std::string folder : std::filesystem::path(path).parent_path())
    inside = folder.find('=') == std::string::npos ? "" : inside / folder;
  return inside / std::filesystem::path(path).filename();
}

absl::StatusOr<std::shared_ptr<TypedTable>> WithPartitions(
    std::shared_ptr<TypedTable> table, const std::string& part,
    const ReadOptions& options) {
  for (const std::string folder : std::filesystem::path(part).parent_path()) {
    const size_t mark = folder.find('=');
    const std::string key = folder.substr(0, mark);
    if (mark == std::string::npos ||
        std::ranges::count(table->schema().columns, key,
                           &TableSchema::Column::name) > 0)
      continue;
    const auto is_key = [&](const std::string& name) {
      return absl::EqualsIgnoreCase(name, key);
    };
    if (is_key(options.left) || is_key(options.right) ||
        is_key(options.weight) || IsWeight(RoleOf(key))) {
      table = std::make_shared<WithConstant>(
          table, key, PartitionValue(folder.substr(mark + 1)));
    } else if (IsPartitionOfIds(key) &&
               (options.left.empty() || options.right.empty())) {
      return InputError(
          "the table is partitioned by %s, so the order of its columns is lost "
          "(--left and --right name the ids)",
          Quoted(key));
    }
  }
  return table;
}

}  // namespace weft
