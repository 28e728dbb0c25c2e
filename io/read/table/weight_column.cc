#include "io/read/table/weight_column.h"

#include <algorithm>

#include "io/read/table/id_scores.h"

namespace weft {
namespace {

// Why a column is not the weight, or null if it can be.
const char* WhyNotWeight(const ColumnProfile& column, NameRole role) {
  if (IsWeight(role))
    return NamesATime(column.name) && column.has_times() ? "holds times"
                                                         : nullptr;
  if (column.values == 0) return "is empty";
  if (role == NameRole::kTime || role == NameRole::kPeriod ||
      column.has_times())
    return "holds times";
  if (column.numbers() * 2 < column.values) return "is not numeric";
  if (role == NameRole::kFlag) return "holds flags";
  if (IsId(role) || role == NameRole::kAttribute) return "holds ids or codes";
  return column.counts_up() && column.least == 0 && column.values > 3
             ? "numbers the rows"
             : nullptr;
}

// Whether `column` has one value for each vertex of a side, as a category does.
bool DescribesAVertex(const TableLayout& table, PerSide<size_t> ids,
                      size_t column) {
  const ColumnProfile& values = table.columns[column];
  if (values.role != NameRole::kUnknown || values.fractions > 0 ||
      values.distinct < 3)
    return false;
  return std::ranges::any_of(kSides, [&](Side side) {
    if (ids[side] >= table.columns.size()) return false;
    const ColumnProfile& vertices = table.columns[ids[side]];
    return vertices.distinct + 8 <= vertices.values &&
           DistinctPairs(table.sample, ids[side], column) == vertices.distinct;
  });
}

// The other columns of numbers that nothing speaks against.
std::vector<size_t> SpareNumbers(const TableLayout& table, PerSide<size_t> ids,
                                 std::optional<size_t> weight) {
  std::vector<size_t> spare;
  for (size_t place = 0; place < std::min(table.width, table.columns.size());
       ++place) {
    const ColumnProfile& column = table.columns[place];
    if (place != ids.left && place != ids.right && place != weight &&
        (column.role == NameRole::kUnknown ||
         column.role == NameRole::kQuantity) &&
        WhyNotWeight(column, column.role) == nullptr && column.is_numeric() &&
        !column.numbers_rows() && column.distinct > 2 &&
        !DescribesAVertex(table, ids, place))
      spare.push_back(place);
  }
  return spare;
}

void DoubtWeight(const TableLayout& table, PerSide<size_t> ids, size_t weight,
                 WeightChoice& choice) {
  const ColumnProfile& column = table.columns[weight];
  if (column.role != NameRole::kUnknown) return;
  const bool describes = DescribesAVertex(table, ids, weight);
  if (describes) {
    for (const size_t place : SpareNumbers(table, ids, weight))
      choice.rivals.emplace_back(place);
  }
  // Large numbers may be ids, and zeros and ones a flag.
  if ((describes && column.least > 1000) ||
      (!column.name.empty() && column.is_binary() && column.distinct == 2))
    choice.rivals.emplace_back();
  for (const size_t place : SpareNumbers(table, ids, weight)) {
    if (table.columns[place].role == NameRole::kQuantity)
      choice.doubt = absl::StrFormat(
          "%s is taken for the weight, but %s could be too (--weight settles "
          "that)",
          table.ColumnName(weight), table.ColumnName(place));
  }
  if (describes || (column.counts_up() && column.values >= 8)) {
    choice.doubt = absl::StrFormat(
        "%s is taken for the weight, but it %s (--weight or --unweighted "
        "settles that)",
        table.ColumnName(weight),
        describes ? "has one value for each vertex, as a category does"
                  : "counts up as row numbers do");
  }
}

// Where the ids have known names, a weight would likely have one too.
void DoubtNoWeight(const TableLayout& table, PerSide<size_t> ids,
                   bool ids_were_given, WeightChoice& choice) {
  const std::vector<size_t> spare = SpareNumbers(table, ids, std::nullopt);
  if (spare.empty()) return;
  choice.doubt = absl::StrFormat(
      "the edges have no weight, but %s could be one (--weight or --unweighted "
      "settles that)",
      table.ColumnName(spare.front()));
  const auto is_id = [](const ColumnProfile& column) {
    return IsId(column.role);
  };
  const bool precedes_ids = table.is_ordered && spare.front() < ids.right;
  if (!ids_were_given &&
      (precedes_ids || std::ranges::none_of(table.columns, is_id)))
    choice.rivals.assign(spare.begin(), spare.end());
}

}  // namespace

WeightChoice ChooseWeight(const TableLayout& table, PerSide<size_t> ids,
                          bool ids_were_given) {
  const size_t next = std::max(ids.left, ids.right) + 1;
  const bool ids_lead = next == (table.HasIndexColumn() ? 3 : 2);
  const bool place_counts = ids_lead || (table.is_ordered && !ids_were_given);
  WeightChoice choice;
  double best = 0;
  for (size_t place = 0; place < std::min(table.width, table.columns.size());
       ++place) {
    if (place == ids.left || place == ids.right) continue;
    const ColumnProfile& column = table.columns[place];
    const NameRole role = RoleIn(table, place);
    const bool is_next = place == next && place_counts;
    if (const char* const reason = WhyNotWeight(column, role)) {
      if (is_next)
        choice.remark =
            absl::StrFormat("%s %s", table.ColumnName(place), reason);
      continue;
    }
    if (!is_next && column.numbers() * 2 < column.values) continue;
    if (!ids_lead && column.zeros == column.values && !IsWeight(role)) continue;
    // Far from the ids, "helpful_count" is a weaker hint than "count".
    const bool is_plain =
        !ids_lead || column.name.find_first_of(" _", 2) == std::string::npos;
    const double score =
        (is_next ? 2 : 0) +
        (role == NameRole::kWeight                              ? 3
         : role == NameRole::kQuantity && (is_plain || is_next) ? 1.5
                                                                : 0);
    if (score <= best) continue;
    best = score;
    choice.column = place;
  }
  if (choice.column) {
    DoubtWeight(table, ids, *choice.column, choice);
  } else {
    DoubtNoWeight(table, ids, ids_were_given, choice);
  }
  return choice;
}

}  // namespace weft
