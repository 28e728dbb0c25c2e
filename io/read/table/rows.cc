#include "io/read/table/rows.h"

#include "io/read/containers/decompress.h"
#include "io/read/encoding.h"
#include "io/read/foreign_formats.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/table_reader.h"
#include "io/read/typed/parquet.h"
#include "io/read/typed/table_text.h"

namespace weft {
namespace {

class RowReader final : public TableReader {
 public:
  RowReader(LineStream lines, const ReadOptions& options, TableLayout layout,
            RowVisit visit)
      : TableReader(std::move(lines), options, std::move(layout)),
        visit_(visit) {}

  std::string Describe() const override { return layout().Describe(); }

  absl::Status Parse(Chunk& chunk) const override {
    return ForEachRow(chunk, [&](const FieldSplitter& row, std::string_view) {
      return visit_(layout(), row.fields());
    });
  }

 private:
  RowVisit visit_;
};

absl::StatusOr<InputStream> OpenRows(Workspace& workspace,
                                     const std::string& path,
                                     ReadOptions& options) {
  const auto as_text = [&](const TableInput& table) {
    ExpectTableText(options);
    return TextOfTable(table, table.AllColumns());
  };
  if (workspace.tables().named.contains(path)) {
    WEFT_ASSIGN_OR_RETURN(const TableInput table,
                          TableInput::OpenNamed(workspace, path));
    return as_text(table);
  }
  WEFT_ASSIGN_OR_RETURN(InputStream input, InputStream::Open(path, workspace));
  WEFT_ASSIGN_OR_RETURN(input,
                        Decompress(std::move(input), workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(const std::string_view head, input.Peek(kKiB));
  if (IsParquet(head)) {
    WEFT_ASSIGN_OR_RETURN(
        const TableInput table,
        OpenParquet(workspace, std::move(input), "", options));
    return as_text(table);
  }
  WEFT_RETURN_IF_ERROR(RefuseForeignFile(input.name(), head));
  return DecodeText(std::move(input));
}

}  // namespace

absl::Status ForEachTableRow(Workspace& workspace, const std::string& path,
                             RowVisit visit) {
  ReadOptions options = {.purpose = Purpose::kDescriptions};
  WEFT_ASSIGN_OR_RETURN(InputStream input, OpenRows(workspace, path, options));
  LineStream lines(std::move(input));

  WEFT_ASSIGN_OR_RETURN(TableLayout layout, ReadTableLayout(lines, options));
  if (TextRunsOn(layout)) layout.most_fields = TableLayout::kMostFields;
  RowReader reader(std::move(lines), options, std::move(layout), visit);
  for (Chunk chunk;;) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    WEFT_ASSIGN_OR_RETURN(const bool more, reader.Next(chunk));
    if (!more) return absl::OkStatus();
    WEFT_RETURN_IF_ERROR(reader.Parse(chunk));
  }
}

absl::StatusOr<LineStream> OpenLines(Workspace& workspace,
                                     const std::string& path) {
  ReadOptions options = {.purpose = Purpose::kDescriptions};
  WEFT_ASSIGN_OR_RETURN(InputStream input, OpenRows(workspace, path, options));
  return LineStream(std::move(input));
}

}  // namespace weft
