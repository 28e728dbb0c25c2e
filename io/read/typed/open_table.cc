#include "io/read/typed/open_table.h"

#include <algorithm>

#include "absl/strings/str_join.h"

#include "io/read/formats/formats.h"
#include "io/read/open_text.h"
#include "io/read/table/edge_columns.h"
#include "io/read/typed/table_text.h"
#include "io/read/typed/typed_edges.h"

namespace weft {
namespace {

// For any table but a graph's edge list.
OpenedReader OpenAsText(Workspace& workspace, TableInput table,
                        ReadOptions options, IdTypes& types) {
  std::vector<size_t> columns = table.AllColumns();
  if (options.format == kMatrixFormat.name)
    types = {"int64", table.schema().type_of_names};
  if (options.format == kMatrixFormat.name && table.has_index()) {
    columns.insert(columns.begin(), table.width());
    options.format = kIncidenceFormat.name;
  }
  if (options.format == kMatrixFormat.name && table.schema().index_levels > 1)
    return InputError(
        "%s: the index has %d levels, and the rows of a matrix need one; join "
        "them, or drop all but one",
        table.name(), table.schema().index_levels);
  if (options.format == kMatrixFormat.name && table.schema().index_levels == 1)
    options.format = kIncidenceFormat.name;
  if (options.format == kIncidenceFormat.name) {
    WEFT_ASSIGN_OR_RETURN(const auto names,
                          FindColumn(table.EmptyLayout(), options.left));
    types = {table.column(names.value_or(columns.front())).type,
             table.schema().type_of_names};
  }
  ExpectTableText(options);
  WEFT_ASSIGN_OR_RETURN(InputStream text,
                        TextOfTable(std::move(table), columns));
  return OpenText(workspace, std::move(text), options);
}

// The columns that the choice of a reading depends on.
absl::StatusOr<std::vector<size_t>> ColumnsInQuestion(
    const TableInput& table, const ReadOptions& options) {
  if (options.left.empty() || options.right.empty() ||
      (options.weight.empty() && !options.unweighted))
    return table.AllColumns();
  std::vector<size_t> named;
  for (const std::string& wanted :
       {options.left, options.right, options.weight}) {
    const auto column = FindColumn(table.EmptyLayout(), wanted);
    WEFT_RETURN_IF_ERROR(WithContext(table.name(), column.status()));
    if (*column) named.push_back(**column);
  }
  return named;
}

// Finds the `columns` of an input's first part in a later one, by their names.
absl::StatusOr<EdgeColumns> SameColumns(const TableInput& table,
                                        EdgeColumns columns,
                                        const ReadOptions& options) {
  const TableRow names = table.EmptyLayout().header;
  const TableRow& first = options.column_names;
  const auto find = [&](size_t& place) {
    if (place >= first.size()) return false;
    place = std::ranges::find(names, first[place]) - names.begin();
    return place < names.size();
  };
  // Any other column could be a weight that the first part lacks.
  const bool may_differ = !options.left.empty() && !options.right.empty() &&
                          (columns.weight || options.unweighted);
  if ((may_differ || std::ranges::is_permutation(names, first)) &&
      find(columns.ids.left) && find(columns.ids.right) &&
      (!columns.weight || find(*columns.weight)))
    return columns;
  return InputError(
      "%s has the columns %s, and an earlier part has %s; give --left, --right "
      "and either --weight or --unweighted",
      table.name(), absl::StrJoin(names, ", "), absl::StrJoin(first, ", "));
}

}  // namespace

OpenedReader OpenTable(Workspace& workspace, TableInput table,
                       ReadOptions& options, IdTypes& types) {
  if (table.width() < 2)
    return InputError("%s has %s, and weft needs at least two", table.name(),
                      Counted(table.width(), "column"));
  if (options.purpose == Purpose::kLabels && table.width() > 2 &&
      !(table.column(0).name == "id" && table.column(1).name == "cluster"))
    return InputError(
        "%s has the columns %s; give only two, the ids and then their classes",
        table.name(), absl::StrJoin(table.EmptyLayout().header, ", "));
  if (table.schema().is_dense && options.purpose == Purpose::kGraph &&
      options.format.empty() && options.left.empty() && options.right.empty())
    options.format = kIncidenceFormat.name;
  if (options.purpose != Purpose::kGraph ||
      !(options.format.empty() || options.format == kEdgeListFormat.name))
    return OpenAsText(workspace, std::move(table), options, types);

  TableLayout layout;
  ReadOptions reading = options;
  if (options.is_later_part && options.columns) {
    WEFT_ASSIGN_OR_RETURN(reading.columns,
                          SameColumns(table, *options.columns, options));
    WEFT_ASSIGN_OR_RETURN(layout,
                          table.Sample(PlacesOf(reading.columns.value())));
  } else {
    WEFT_ASSIGN_OR_RETURN(const auto in_question,
                          ColumnsInQuestion(table, options));
    WEFT_ASSIGN_OR_RETURN(layout, table.Sample(in_question));
    ExpectTableText(reading);
    WEFT_ASSIGN_OR_RETURN(reading,
                          ChooseTableReading(workspace, table.name(), layout,
                                             TextOfSample(layout), reading));
    options.format = reading.format;
  }
  if (!reading.columns)
    return OpenAsText(workspace, std::move(table), reading, types);
  const EdgeColumns& columns = *reading.columns;
  types = {table.column(columns.ids.left).type,
           table.column(columns.ids.right).type};
  return OpenTypedEdges(std::move(table), std::move(layout), columns, reading);
}

}  // namespace weft
