#include "io/read/table/described_columns.h"

#include <algorithm>
#include <optional>

#include "io/read/table/table_shape.h"

namespace weft {
namespace {

std::optional<size_t> FirstNamed(const TableLayout& table, size_t first,
                                 std::string_view words) {
  for (size_t column = first; column < table.columns.size(); ++column) {
    if (HasWordAmong(table.columns[column].name, words)) return column;
  }
  return std::nullopt;
}

bool CanBeClasses(const ColumnProfile& column) {
  return column.values > 0 && !(column.is_distinct() && column.values > 3) &&
         column.fractions == 0 && !column.has_times();
}

// As in SNAP's lists of communities.
bool ListsMembers(const TableLayout& table) {
  if (!table.header.empty() || (table.width < 3 && !IsRagged(table)))
    return false;
  return table.sample.size() > 1 &&
         std::ranges::all_of(table.columns, [&](const ColumnProfile& column) {
           return column.values == 0 ||
                  (column.Mostly(column.distinct) && column.fractions == 0 &&
                   column.is_numeric() == table.columns[0].is_numeric());
         });
}

}  // namespace

size_t IdColumn(const TableLayout& table) {
  if (table.width < 3) return 0;
  const ColumnProfile& first = table.columns[0];
  const ColumnProfile& second = table.columns[1];
  if (table.HasIndexColumn()) {
    const bool is_name = HasWordAmong(
        second.name, " name title class label cluster category group ");
    const bool holds_ids =
        IsId(second.role) || (!second.is_numeric() && second.is_distinct());
    return first.is_numeric() && holds_ids && !is_name ? 1 : 0;
  }
  if (IsId(first.role) && first.is_distinct()) return 0;
  for (size_t column = 1; column < table.columns.size(); ++column) {
    const ColumnProfile& later = table.columns[column];
    if (!first.is_distinct() && later.is_distinct() &&
        HasWordAmong(later.name, " id "))
      return column;
  }
  return 0;
}

bool TextRunsOn(const TableLayout& table) {
  if (!table.dialect.is_spaces() || table.header.size() > 2 ||
      !table.is_ordered)
    return false;
  const ColumnProfile third = ColumnProfile::Of(table.sample, 2);
  return !table.columns[1].is_numeric() &&
         (!third.is_numeric() || third.nulls > 0);
}

std::string JoinFields(const std::vector<std::string_view>& fields,
                       size_t first) {
  std::string text;
  for (size_t i = first; i < fields.size(); ++i)
    text.append(i > first ? " " : "").append(fields[i]);
  return text;
}

absl::StatusOr<ReadOptions> LabelReading(const TableLayout& table,
                                         ReadOptions options) {
  const size_t id = IdColumn(table);
  const size_t next =
      id == 0 || (table.HasIndexColumn() && id == 1) ? id + 1 : 0;
  EdgeColumns& columns =
      options.columns.emplace(EdgeColumns{.ids = {id, next}});
  if (ListsMembers(table)) {
    options.format = "baskets";
    return options;
  }
  if (TextRunsOn(table)) {
    columns.right_runs_on = true;
    return options;
  }
  if (table.header.empty() && IsRagged(table) && table.columns[1].is_numeric())
    return InputError(
        "the rows have different lengths; give an id and one cluster or class "
        "on each line");
  if (table.width <= 2) return options;

  constexpr std::string_view kClassWords =
      " class label cluster community truth category group type ";
  constexpr std::string_view kSureClassWords =
      " class label cluster community truth ";
  if (FirstNamed(table, next, kClassWords) == next) return options;
  const bool next_fits = CanBeClasses(table.columns[next]);
  std::vector<size_t> named;
  std::vector<size_t> fitting;
  for (size_t column = 0; column < table.columns.size(); ++column) {
    if (column == id || !CanBeClasses(table.columns[column])) continue;
    fitting.push_back(column);
    if (HasWordAmong(table.columns[column].name,
                     next_fits ? kSureClassWords : kClassWords))
      named.push_back(column);
  }
  if (named.empty() && (next_fits || fitting.empty())) return options;
  const std::vector<size_t>& likely = named.empty() ? fitting : named;
  if (likely.size() > 1)
    return InputError(
        "the classes could be in %s or in %s; keep only the ids and one of "
        "them",
        table.ColumnName(likely[0]), table.ColumnName(likely[1]));
  columns.ids.right = likely.front();
  return options;
}

bool ListsTags(const TableLayout& table) {
  if (!table.columns[0].is_distinct() || table.HasIndexColumn()) return false;
  if (!table.header.empty() && table.header.size() > 2)
    return AreNumbered(std::span(table.header).subspan(1));
  const ColumnProfile third = ColumnProfile::Of(table.sample, 2);
  if (third.values == 0) return InnerSeparator(table).value_or(' ') != ' ';
  return IsRagged(table) || !(third.is_numeric() || third.has_times());
}

NameColumns FindNameColumns(const TableLayout& table) {
  constexpr std::string_view kNameWords = " name title ";
  if (table.width == 2 && FirstNamed(table, 0, kNameWords) == 0 &&
      !FirstNamed(table, 1, kNameWords) &&
      FirstNamed(table, 0, " id cluster ") == 1)
    return {.id = 1, .name = 0};
  const size_t id = IdColumn(table);
  if (!table.HasIndexColumn() && id > 0) return {id, 0};
  return {id, FirstNamed(table, id + 1, kNameWords).value_or(id + 1)};
}

std::vector<size_t> VectorColumns(const TableLayout& table) {
  const size_t id = IdColumn(table);
  std::vector<size_t> columns = {id};
  for (size_t column = table.HasIndexColumn() ? 1 : 0; column < table.width;
       ++column) {
    if (column != id) columns.push_back(column);
  }
  return columns;
}

std::vector<size_t> PlaceColumns(const TableLayout& table) {
  const std::optional<size_t> latitude = FirstNamed(table, 0, " lat latitude ");
  const std::optional<size_t> longitude =
      FirstNamed(table, 0, " lon long lng longitude ");
  if (!latitude || !longitude || latitude == longitude || table.width < 3)
    return VectorColumns(table);
  size_t id = IdColumn(table);
  while (id == latitude || id == longitude) id = (id + 1) % table.width;
  return {id, *latitude, *longitude};
}

}  // namespace weft
