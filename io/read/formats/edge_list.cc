// Delimited text with an edge on each line, KONECT's and SNAP's included.

#include "io/read/formats/formats.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/header_line.h"
#include "io/read/table/null_ids.h"
#include "io/read/table/table_reader.h"

namespace weft {
namespace {

class EdgeListReader final : public TableReader {
 public:
  EdgeListReader(LineStream lines, const ReadOptions& options,
                 TableLayout table, EdgeColumns columns)
      : TableReader(std::move(lines), options, std::move(table)),
        columns_(std::move(columns)),
        nulls_{NullIds(layout(), columns_.ids.left, options),
               NullIds(layout(), columns_.ids.right, options)},
        fields_needed_(std::max({columns_.ids.left, columns_.ids.right,
                                 columns_.weight.value_or(0)}) +
                       1) {}

  std::string Describe() const override {
    return "edge list, " + layout().Describe() + ", " +
           DescribeColumns(layout(), columns_) +
           (layout().is_symmetric ? ", symmetric" : "");
  }
  std::vector<std::string> Flags() const override {
    std::vector<std::string> flags = layout().Flags();
    std::ranges::copy(ColumnFlags(layout(), columns_),
                      std::back_inserter(flags));
    return flags;
  }
  std::optional<TableColumns> Columns() const override {
    return ColumnsOf(layout(), columns_);
  }
  std::string Doubt() const override {
    if (!columns_.doubt.empty()) return columns_.doubt;
    if (options().header || !FirstRowStandsAlone(layout())) return "";
    return absl::StrFormat(
        "the first row is taken for an edge, but %s and %s are in no other row "
        "nearby (--header skips it)",
        Quoted(layout().sample[0][0]), Quoted(layout().sample[0][1]));
  }

  [[gnu::flatten]] absl::Status Parse(Chunk& chunk) const override {
    return ForEachRow(
        chunk,
        [&](const FieldSplitter& row, std::string_view) {
          const Fields& fields = row.fields();
          if (fields.size() < fields_needed_) return Missing(fields.size());
          for (const Side side : kSides) {
            const size_t column = columns_.ids[side];
            if (fields[column].empty() ||
                nulls_[side].Has(fields[column], row.was_quoted(column),
                                 chunk.edges.tally()))
              return NullIds::Error(side, fields[column]);
          }
          const std::string_view left = fields[columns_.ids.left];
          if (columns_.right_runs_on)
            return chunk.edges.Add(left, JoinFields(fields, columns_.ids.right),
                                   1);
          float weight = 1;
          if (columns_.weight) {
            WEFT_ASSIGN_OR_RETURN(weight, ParseWeight(fields[*columns_.weight],
                                                      columns_.decimal_mark));
          }
          const std::string_view right = fields[columns_.ids.right];
          if (!layout().is_symmetric || left == right)
            return chunk.edges.Add(left, right, weight);
          WEFT_RETURN_IF_ERROR(chunk.edges.Add(left, right, weight));
          return chunk.edges.Add(right, left, weight);
        },
        AsIntegerLines());
  }

  void PinOptions(ReadOptions& options) const override {
    if (options.is_later_part) return;
    if (layout().sample.empty()) {
      options.format.clear();
    } else {
      options.is_later_part = true;
      options.separator = layout().dialect.separator;
      options.header.reset();
      options.column_names = layout().header;
      options.columns = columns_;
    }
  }
  void HandOn(EarlierInputs& earlier) const override {
    HandOnNames(layout(), columns_, earlier);
  }

 private:
  // The form of the lines that need no splitting, if this reading takes their
  // integers as they stand.
  std::optional<IntegerLines> AsIntegerLines() const {
    const TableLayout& table = layout();
    const bool has_third = table.width == 3;
    if (table.dialect.separator.size() != 1 || table.is_symmetric ||
        table.width > std::min<size_t>(table.most_fields, 3) ||
        columns_.ids != PerSide<size_t>{0, 1} || columns_.right_runs_on ||
        (columns_.weight && (!has_third || columns_.weight != 2)) ||
        nulls_.left.MayHaveIntegers() || nulls_.right.MayHaveIntegers())
      return std::nullopt;
    return IntegerLines{table.dialect.separator[0], has_third,
                        columns_.weight.has_value()};
  }

  [[gnu::noinline]] absl::Status Missing(size_t fields) const {
    if (fields > std::max(columns_.ids.left, columns_.ids.right))
      return ParseWeight("").status();
    return InputError(
        "the line has %s, and an edge needs %d (%s; %s)",
        Counted(fields, "field"), fields_needed_, layout().Describe(),
        layout().columns[1].values == 0 ? "--separator names another"
                                        : "--skip-bad-lines goes on");
  }

  const EdgeColumns columns_;
  const PerSide<NullIds> nulls_;
  const size_t fields_needed_;
};

OpenedReader OpenEdgeList(Workspace& /*workspace*/, LineStream lines,
                          const ReadOptions& options) {
  EdgeColumns columns = options.columns.value_or(EdgeColumns{.ids = {0, 1}});
  WEFT_ASSIGN_OR_RETURN(TableLayout layout, ReadTableLayout(lines, options));
  WEFT_RETURN_IF_ERROR(
      WithContext(lines.name(), SettleDecimalMark(layout, options, columns)));
  if (columns.right_runs_on) layout.most_fields = TableLayout::kMostFields;
  return std::make_unique<EdgeListReader>(
      std::move(lines), options, std::move(layout), std::move(columns));
}

}  // namespace

const TextFormat kEdgeListFormat = {
    .name = "edges", .open = OpenEdgeList, .has_columns = true};

}  // namespace weft
