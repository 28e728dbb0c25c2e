// Delimited text with an edge on each line, KONECT's and SNAP's included.

#include "io/read/formats/formats.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/table_reader.h"

namespace weft {
namespace {

class EdgeListReader final : public TableReader {
 public:
  EdgeListReader(LineStream lines, const ReadOptions& options,
                 TableLayout layout, EdgeColumns columns)
      : TableReader(std::move(lines), options, std::move(layout)),
        columns_(std::move(columns)),
        fields_needed_(std::max({columns_.ids.left, columns_.ids.right,
                                 columns_.weight.value_or(0)}) +
                       1) {}

  std::string Describe() const override {
    return "edge list, " + layout().Describe() + ", " + columns_.description;
  }

  absl::Status Parse(Chunk& chunk) const override {
    return ForEachRow(chunk, [&](const Fields& fields) {
      if (fields.size() < fields_needed_) return Missing(fields.size());
      float weight = 1;
      if (columns_.weight) {
        WEFT_ASSIGN_OR_RETURN(weight, ParseWeight(fields[*columns_.weight],
                                                  columns_.decimal_mark));
      }
      return chunk.edges.Add(fields[columns_.ids.left],
                             fields[columns_.ids.right], weight);
    });
  }

  void PinOptions(ReadOptions& options) const override {
    if (layout().sample.empty()) return;
    options.format = kEdgeListFormat.name;
    options.separator = layout().dialect.separator;
    options.header = false;
    options.column_names = layout().header;
    options.columns = columns_;
  }

 private:
  absl::Status Missing(size_t fields) const {
    if (fields > std::max(columns_.ids.left, columns_.ids.right))
      return InputError("the weight is missing (--unweighted ignores weights)");
    return InputError("the line has %s, and an edge needs %d (%s)",
                      Counted(fields, "field"), fields_needed_,
                      layout().Describe());
  }

  const EdgeColumns columns_;
  const size_t fields_needed_;
};

OpenedReader OpenEdgeList(Workspace& /*workspace*/, LineStream lines,
                          const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(TableLayout layout, ReadTableLayout(lines, options));
  absl::StatusOr<EdgeColumns> columns =
      layout.sample.empty() && layout.header.empty()
          ? EdgeColumns{{0, 1}, {}, 0, "empty"}
          : ChooseEdgeColumns(layout, options);
  WEFT_RETURN_IF_ERROR(WithContext(lines.name(), columns.status()));
  return std::make_unique<EdgeListReader>(
      std::move(lines), options, std::move(layout), *std::move(columns));
}

}  // namespace

const TextFormat kEdgeListFormat = {
    "edges", [](std::string_view, const ReadOptions&) { return true; },
    OpenEdgeList,
    /*has_columns=*/true};

}  // namespace weft
