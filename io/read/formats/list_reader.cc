#include "io/read/formats/list_reader.h"

#include <algorithm>

#include "io/read/formats/vertex_names.h"
#include "io/read/table/cell_type.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/list_shape.h"
#include "io/read/table/null_ids.h"
#include "io/read/table/table_reader.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

// "tent:3" as its id and its weight, which is empty if there is none.
std::pair<std::string_view, std::string_view> SplitWeighted(
    std::string_view item) {
  const size_t colon = item.rfind(':');
  if (colon == std::string_view::npos || !ParseNumber(item.substr(colon + 1)))
    return {item, {}};
  return {item.substr(0, colon), item.substr(colon + 1)};
}

// Which fields of a row are its head and its items.
struct ListColumns {
  template <typename Field>
  std::vector<Field> Pick(const std::vector<Field>& fields) const {
    std::vector<Field> picked = {head < fields.size() ? fields[head] : Field()};
    for (size_t i = first; i < std::min(end, fields.size()); ++i)
      picked.push_back(fields[i]);
    return picked;
  }
  bool are_plain() const { return head == 0 && first <= 1 && end == SIZE_MAX; }

  size_t head = 0;
  size_t first = 1;
  size_t end = SIZE_MAX;
};

// How the rows of the sample are written.
struct ListStyle {
  ListStyle(TableLayout table, ListColumns picked, bool with_heads)
      : columns(picked), has_heads(with_heads) {
    if (!columns.are_plain()) {
      for (TableRow& row : table.sample) row = columns.Pick(row);
      table.Profile();
    }
    if (has_heads) inner = InnerSeparator(table);
    heads_end_in_colon =
        has_heads && std::ranges::all_of(table.sample, [](const TableRow& row) {
          return row[0].ends_with(':') ||
                 row[0].find(": ") != std::string::npos;
        });
    // "New York" is one item.
    if (inner == ' ' && !ListsInCells(table)) inner.reset();
    std::vector<std::string_view> items;
    for (const TableRow& row : table.sample) {
      Split({row.begin(), row.end()}, items);
      has_weights =
          has_weights && std::ranges::all_of(items, [](std::string_view item) {
            return IsNull(item) || !SplitWeighted(item).second.empty();
          });
    }
  }

  // Returns the head.
  std::string_view Split(const std::vector<std::string_view>& fields,
                         std::vector<std::string_view>& items) const {
    items.assign(fields.begin() + (columns.first > 0 ? 1 : 0), fields.end());
    if (inner && items.size() == 1) items = SplitList(items[0], *inner);
    std::string_view head = fields[0];
    const size_t colon = !heads_end_in_colon   ? std::string_view::npos
                         : head.ends_with(':') ? head.size() - 1
                                               : head.find(": ");
    if (colon == std::string_view::npos) return head;
    items.insert(items.begin(), Trim(head.substr(colon + 1)));
    return Trim(head.substr(0, colon));
  }

  ListColumns columns;
  bool has_heads;
  std::optional<char> inner;
  bool heads_end_in_colon;
  bool has_weights = true;
};

class ListReader final : public TableReader {
 public:
  ListReader(LineStream lines, const ReadOptions& options, TableLayout table,
             ListColumns columns, bool has_heads)
      : TableReader(std::move(lines), options, std::move(table)),
        style_(layout(), columns, has_heads),
        nulls_{NullIds(layout(), columns.head, options),
               NullIds(layout(), std::max<size_t>(columns.first, 1), options)} {
  }

  std::string Describe() const override {
    if (!style_.has_heads)
      return "baskets, " + layout().Describe() +
             ", lines (left) by their fields (right)" +
             (style_.columns.first > 0
                  ? " from " + layout().ColumnName(style_.columns.first) + " on"
                  : "");
    return absl::StrFormat("adjacency lists, %s, left %s, right from %s on",
                           layout().Describe(),
                           layout().ColumnName(style_.columns.head),
                           layout().ColumnName(style_.columns.first));
  }
  std::vector<std::string> Flags() const override { return GivenFlags(); }
  void HandOn(EarlierInputs& earlier) const override {
    if (!style_.has_heads) earlier.rows = LastRow();
  }

  absl::Status Parse(Chunk& chunk) const override {
    uint64_t line = RowBefore(chunk) + 1;
    const char* counted = nullptr;
    std::vector<std::string_view> items;
    return ForEachRow(
        chunk, [&](const FieldSplitter& row, std::string_view text) {
          line += CountLines(
              {counted != nullptr ? counted : chunk.text.data(), text.data()});
          counted = text.data();
          Digits digits;
          const std::string_view head =
              style_.columns.are_plain()
                  ? style_.Split(row.fields(), items)
                  : style_.Split(style_.columns.Pick(row.fields()), items);
          if (!style_.has_heads)
            return AddItems(Spell(line, digits), items, row, chunk.edges);
          return nulls_.left.Has(head, row.was_quoted(style_.columns.head),
                                 chunk.edges.tally())
                     ? NullIds::Error(Side::kLeft, head)
                     : AddItems(head, items, row, chunk.edges);
        });
  }

 private:
  // Nulls are the padding of short rows.
  absl::Status AddItems(std::string_view head,
                        const std::vector<std::string_view>& items,
                        const FieldSplitter& row, EdgeBatch& edges) const {
    for (size_t field = style_.columns.first; std::string_view item : items) {
      if (nulls_.right.Has(item, row.was_quoted(field++), edges.tally()) ||
          item.empty())
        continue;
      float weight = 1;
      if (style_.has_weights) {
        const auto [id, value] = SplitWeighted(item);
        WEFT_ASSIGN_OR_RETURN(weight, Weight(value));
        item = id;
      }
      // A line of a table of labels lists the members of a class.
      const bool is_class = options().purpose == Purpose::kLabels;
      WEFT_RETURN_IF_ERROR(
          edges.Add(is_class ? item : head, is_class ? head : item, weight));
    }
    return absl::OkStatus();
  }

  const ListStyle style_;
  const PerSide<NullIds> nulls_;
};

}  // namespace

OpenedReader OpenLists(LineStream lines, ReadOptions options, bool has_heads) {
  WEFT_ASSIGN_OR_RETURN(TableLayout table, ReadTableLayout(lines, options));
  if (!options.weight.empty())
    return UsageError("--weight does not apply to lists");
  WEFT_ASSIGN_OR_RETURN(const std::optional<size_t> head,
                        FindColumn(table, options.left));
  WEFT_ASSIGN_OR_RETURN(const std::optional<size_t> first,
                        FindColumn(table, options.right));
  ListColumns columns = {
      .head = head.value_or(
          has_heads && table.HasIndexColumn() && table.width == 3 ? 1 : 0)};
  columns.first = first.value_or(has_heads ? columns.head + 1 : 0);
  if (head && !has_heads)
    return UsageError(
        "--left does not apply to baskets, which go by their line's number");
  if (has_heads && columns.first == columns.head)
    return UsageError("--left and --right name the same column");
  // A column with a name of its own holds the whole list.
  const bool is_one_column =
      has_heads && first && *first + 1 < table.header.size() &&
      !table.header[*first + 1].empty() &&
      !AreNumbered(std::span(table.header).subspan(*first));
  if (is_one_column || columns.first < columns.head)
    columns.end = columns.first + 1;
  table.most_fields = TableLayout::kMostFields;
  options.chunk_bytes =
      CeilDiv(options.chunk_bytes, 2);  // An edge can take two bytes.
  return std::make_unique<ListReader>(std::move(lines), options,
                                      std::move(table), columns, has_heads);
}

}  // namespace weft
