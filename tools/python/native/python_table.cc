#include "tools/python/native/python_table.h"

#include <span>

#include "nanobind/ndarray.h"

#include "io/read/typed/cell_texts.h"
#include "tools/python/native/spelling.h"

namespace weft {
namespace {

template <typename T>
using Values = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

TableCells TakeCells(nb::handle held) {
  return std::move(nb::cast<HeldCells&>(held).cells);
}

class PythonTable final : public TypedTable {
 public:
  explicit PythonTable(nb::object table)
      : table_(std::move(table)),
        takes_turns_(nb::cast<bool>(table_.attr("takes_turns"))) {}

  PythonTable(const PythonTable&) = delete;
  PythonTable& operator=(const PythonTable&) = delete;
  ~PythonTable() override {
    const nb::gil_scoped_acquire gil;
    batches_.reset();
    table_.reset();
  }

  absl::Status Open() override {
    return CallPython([&] {
      table_.attr("open")();
      schema_ = {.has_index = nb::cast<bool>(table_.attr("has_index")),
                 .is_dense = nb::cast<bool>(table_.attr("is_dense")),
                 .type_of_names = FromPath(table_.attr("type_of_names")),
                 .rows = nb::cast<uint64_t>(table_.attr("rows")),
                 .index_levels = nb::cast<size_t>(table_.attr("index_levels"))};
      for (const nb::handle column : table_.attr("columns"))
        schema_.columns.push_back({FromPath(column[0]), FromPath(column[1]),
                                   nb::cast<bool>(column[2])});
      return absl::OkStatus();
    });
  }

  bool takes_turns() const override { return takes_turns_; }
  const TableSchema& schema() const override { return schema_; }

  absl::StatusOr<TableCells> Peek(size_t column, size_t rows) override {
    return CallPython([&]() -> absl::StatusOr<TableCells> {
      TextCells top;
      for (const nb::handle held : table_.attr("top")(column, rows)) {
        const TableCells cells = TakeCells(held);
        CellTexts texts(cells);
        for (size_t row = 0; row < RowsIn(cells); ++row) top.Add(texts[row]);
      }
      return top;
    });
  }

  absl::Status Begin(const std::vector<size_t>& columns, size_t rows) override {
    return CallPython([&] {
      batches_ = table_.attr("batches")(columns, rows);
      return absl::OkStatus();
    });
  }

  absl::StatusOr<std::vector<TableCells>> Next() override {
    return CallPython([&]() -> absl::StatusOr<std::vector<TableCells>> {
      std::vector<TableCells> batch;
      for (const nb::handle held :
           nb::module_::import_("builtins").attr("next")(batches_, nb::tuple()))
        batch.push_back(TakeCells(held));
      return batch;
    });
  }

 private:
  nb::object table_;
  nb::object batches_;
  const bool takes_turns_;
  TableSchema schema_;
};

template <typename T>
HeldCells NumberCells(const Values<T>& values) {
  return {std::vector<T>(values.data(), values.data() + values.size())};
}

// The least int64 is NumPy's null.
HeldCells TimeCells(const Values<int64_t>& ticks, int64_t per_second) {
  TextCells cells;
  for (const int64_t tick : std::span(ticks.data(), ticks.size()))
    cells.Add(tick == INT64_MIN ? "" : SpellTime(tick, per_second));
  return {std::move(cells)};
}

// Each value is a str or bytes.
HeldCells TextsToCells(const nb::list& values) {
  TextCells cells;
  for (const nb::handle value : values) {
    if (nb::bytes bytes; nb::try_cast(value, bytes)) {
      cells.Add(SpellBytes({bytes.c_str(), bytes.size()}));
    } else if (Py_ssize_t size = 0;
               const char* const text =
                   PyUnicode_AsUTF8AndSize(value.ptr(), &size)) {
      cells.Add({text, static_cast<size_t>(size)});
    } else {
      // It has a lone surrogate. The library refuses that row alone.
      PyErr_Clear();
      cells.Add("\xFF");
    }
  }
  return {std::move(cells)};
}

}  // namespace

std::shared_ptr<TypedTable> ToTypedTable(nb::object table) {
  return std::make_shared<PythonTable>(std::move(table));
}

TableSources ParquetSources() {
  return {.open_parquet = [](const std::string& path) {
    return CallPython([&]() -> absl::StatusOr<std::shared_ptr<TypedTable>> {
      auto table = ToTypedTable(
          nb::module_::import_("weft._arrow").attr("ParquetTable")(path));
      WEFT_RETURN_IF_ERROR(table->Open());
      return table;
    });
  }};
}

void BindCells(nb::module_& module) {
  nb::class_<HeldCells>(module, "Cells")
      .def_static("of_wholes", NumberCells<int64_t>)
      .def_static("of_reals", NumberCells<double>)
      .def_static("of_times", TimeCells)
      .def_static("of_texts", TextsToCells);
}

}  // namespace weft
