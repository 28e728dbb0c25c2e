#include "tools/result/vertex_table.h"

#include <charconv>

#include "engine/rows.h"
#include "io/labels/label_table.h"
#include "io/system/paged_array.h"

namespace weft {
namespace {

// The order of the ids is not that of the columns, so values are looked up at
// random.
template <typename T>
absl::StatusOr<PagedArray<T>> NewLookUp(Engine& engine, size_t size) {
  return PagedArray<T>::Create(engine.workspace(), size,
                               engine.workspace().ledger().available() / 3);
}

template <typename T>
absl::StatusOr<PagedArray<T>> ForLookUp(Engine& engine,
                                        const TallVector<T>& values) {
  WEFT_ASSIGN_OR_RETURN(PagedArray<T> array,
                        NewLookUp<T>(engine, values.rows()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t vertex, T value) { array.Mutable(vertex) = value; },
      values));
  return array;
}

class TableWriter {
 public:
  TableWriter(const File& file, std::string_view header) : writer_(file) {
    writer_.Write(header);
  }

  TableWriter& Id(std::string_view id) {
    line_.clear();
    AppendField(id, line_);
    return *this;
  }
  // The arguments of std::to_chars.
  template <typename... Number>
  TableWriter& Field(Number... number) {
    char digits[40] = {'\t'};
    line_.append(digits,
                 std::to_chars(digits + 1, std::end(digits), number...).ptr);
    return *this;
  }
  // After a look-up has failed, nothing more is written.
  void End(const absl::Status& looked_up) {
    status_.Update(looked_up);
    if (status_.ok()) writer_.Write(line_ += '\n');
  }
  absl::Status Finish() { return status_.ok() ? writer_.Flush() : status_; }

 private:
  FileWriter writer_;
  std::string line_;
  absl::Status status_;
};

absl::Status WriteMemberships(Engine& engine, const TallMatrix& memberships,
                              Side side, const File& file) {
  const size_t k = memberships.columns();
  const size_t words = CeilDiv(k, 8);
  WEFT_ASSIGN_OR_RETURN(auto bits,
                        NewLookUp<uint8_t>(engine, memberships.rows() * words));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, std::span<const float> row) {
        for (size_t c = 0; c < k; ++c) {
          if (row[c] > 0) bits.Mutable(vertex * words + c / 8) |= 1 << c % 8;
        }
      },
      memberships));
  TableWriter table(file, "id\tcluster\n");
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        bool is_member = false;
        for (size_t c = 0; c < k; ++c) {
          if ((bits.Get(vertex * words + c / 8) >> c % 8 & 1) == 0) continue;
          table.Id(id).Field(c).End(bits.status());
          is_member = true;
        }
        if (!is_member) table.Id(id).Field(kNoCluster).End(bits.status());
      }));
  return table.Finish();
}

}  // namespace

absl::Status WriteLabels(Engine& engine, const Clustering& clustering,
                         Side side, const File& file) {
  if (clustering.labels[side].rows() == 0)
    return WriteMemberships(engine, clustering.memberships, side, file);
  WEFT_ASSIGN_OR_RETURN(auto labels,
                        ForLookUp(engine, clustering.labels[side]));
  WEFT_ASSIGN_OR_RETURN(auto confidence,
                        ForLookUp(engine, clustering.confidence[side]));
  TableWriter table(file, confidence.size() > 0 ? "id\tcluster\tconfidence\n"
                                                : "id\tcluster\n");
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        table.Id(id).Field(labels.Get(vertex));
        if (confidence.size() > 0)
          table.Field(confidence.Get(vertex), std::chars_format::fixed, 4);
        table.End(labels.status().ok() ? confidence.status() : labels.status());
      }));
  return table.Finish();
}

absl::Status ForEachNamedRow(
    Engine& engine, const TallMatrix& matrix, Side side,
    absl::FunctionRef<void(std::string_view id, std::span<const float> row)>
        visit) {
  std::vector<float> row(matrix.columns());
  absl::Status status;
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        if (status.ok()) status = engine.workspace().CheckCancelled();
        if (status.ok())
          status =
              matrix.Read({vertex, vertex + size_t{1}}, {0, matrix.row_bytes()},
                          row.data(), matrix.row_bytes());
        if (status.ok()) visit(id, row);
      }));
  return status;
}

absl::Status WritePositions(Engine& engine, const TallVector<double>& positions,
                            Side side, const File& file) {
  WEFT_ASSIGN_OR_RETURN(auto values, ForLookUp(engine, positions));
  TableWriter table(file, "id\tposition\n");
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        table.Id(id)
            .Field(values.Get(vertex), std::chars_format::fixed, 7)
            .End(values.status());
      }));
  return table.Finish();
}

}  // namespace weft
