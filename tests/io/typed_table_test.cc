// Typed tables, as a host in C++ supplies them. tests/python has the rest.

#include "absl/strings/str_join.h"
#include "weft/weft.h"

#include "io/process/child_process.h"
#include "io/read/typed/cell_texts.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

class WholesTable final : public TypedTable {
 public:
  WholesTable(const std::vector<std::string>& names,
              std::vector<std::vector<int64_t>> columns)
      : columns_(std::move(columns)) {
    for (const std::string& name : names)
      schema_.columns.push_back({name, "int64"});
  }

  const TableSchema& schema() const override { return schema_; }
  absl::StatusOr<TableCells> Peek(size_t column, size_t rows) override {
    return Cut(column, 0, rows);
  }
  absl::Status Begin(const std::vector<size_t>& columns, size_t rows) override {
    wanted_ = columns;
    batch_rows_ = rows;
    return absl::OkStatus();
  }
  absl::StatusOr<std::vector<TableCells>> Next() override {
    std::vector<TableCells> batch;
    for (const size_t column : wanted_) {
      if (next_row_ < columns_[column].size())
        batch.push_back(Cut(column, next_row_, batch_rows_));
    }
    next_row_ += batch_rows_;
    return batch;
  }

 private:
  TableCells Cut(size_t column, size_t begin, size_t rows) const {
    const int64_t* const cells = columns_[column].data();
    return std::vector(cells + begin,
                       cells + std::min(begin + rows, columns_[column].size()));
  }

  TableSchema schema_;
  std::vector<std::vector<int64_t>> columns_;
  std::vector<size_t> wanted_;
  size_t batch_rows_ = 0;
  size_t next_row_ = 0;
};

TEST(TypedTables, GiveTheStoreOfTheirCsvFile) {
  for (const bool is_dense : {false, true}) {
    const std::vector<std::string> names =
        is_dense ? std::vector<std::string>{"user", "a", "b", "c", "d"}
                 : std::vector<std::string>{"event_id", "user", "item",
                                            "rating", "year"};
    std::vector<std::vector<int64_t>> columns(names.size());
    std::string text = absl::StrJoin(names, ",") + "\n";
    for (int64_t i = 0; i < 40'000; ++i) {
      const std::array<int64_t, 5> row =
          is_dense ? std::array<int64_t, 5>{i, i % 2, i % 3, i % 4 / 3, 1}
                   : std::array<int64_t, 5>{i, i * i % 997, i % 89, 1 + i % 5,
                                            2000 + i % 9};
      for (size_t column = 0; column < row.size(); ++column)
        columns[column].push_back(row[column]);
      text += absl::StrJoin(row, ",") + "\n";
    }
    const Sandbox box;
    Resources resources;
    resources.tables.named["table"] =
        std::make_shared<WholesTable>(names, columns);
    const StoreInfo typed =
        Must(ConvertGraph({.inputs = {"table"}}, box.Path("typed"), resources));
    const StoreInfo plain = Must(
        ConvertGraph({.inputs = {box.Write("csv", text)}}, box.Path("plain")));
    EXPECT_EQ(typed.right, is_dense ? 4 : 89);
    EXPECT_EQ(typed.fingerprint, plain.fingerprint);
    EXPECT_EQ(typed.id_types.left, "int64");
    EXPECT_EQ(plain.id_types.left, "text");
  }
}

TEST(TypedTables, AWholeNumberIsSpelledByItsDigits) {
  std::vector<int64_t> numbers = {INT64_MIN, INT64_MAX, 99'999'999,
                                  100'000'000};
  // Each half of eight digits takes every value.
  for (int64_t half = -1; half < 10'000; ++half)
    numbers.insert(numbers.end(), {half, half * 10'001});
  const TableCells cells = numbers;
  CellTexts texts(cells);
  for (size_t i = 0; i < numbers.size(); ++i)
    ASSERT_EQ(texts[i], std::to_string(numbers[i]));
}

TEST(ChildProcess, ItsMessagesArriveAndItsCrashIsSurvived) {
  const auto workspace = Must(Workspace::Create({}));
  const Sandbox box;
  const std::string large(1 << 20, 'x');
  const uint64_t head[] = {'a', large.size()};
  const File input = Must(
      File::Open(box.Write("message", std::string(ObjectBytes(head)) + large)));
  const auto child = ChildProcess::Start(
      "/bin/sh", {"sh", "-c", "ulimit -c 0; cat; kill -SEGV $$"}, input);
  EXPECT_EQ(Must(child->Receive(*workspace)).value().bytes, large);
  EXPECT_FALSE(Must(child->Receive(*workspace)).has_value());
  EXPECT_EQ(ChildProcess::Start(box.Path("none"), {"none"}, input), nullptr);
}

}  // namespace
}  // namespace weft
