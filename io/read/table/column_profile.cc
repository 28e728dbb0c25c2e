#include "io/read/table/column_profile.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string_view>

#include "io/read/table/cell_type.h"
#include "io/read/text.h"

namespace weft {

ColumnProfile ColumnProfile::Of(const std::vector<TableRow>& rows,
                                size_t column, std::string name) {
  ColumnProfile profile = {.role = RoleOf(name)};
  profile.name = std::move(name);
  std::set<std::string_view> seen;
  for (const TableRow& row : rows) {
    const std::string_view cell =
        column < row.size() ? row[column] : std::string_view();
    const CellType type = TypeOf(cell);
    ++(type == CellType::kNull ? profile.nulls : profile.values);
    if (type == CellType::kNull) continue;
    seen.insert(cell);
    profile.booleans += type == CellType::kBoolean ? 1 : 0;

    profile.dates += type == CellType::kDate ? 1 : 0;
    profile.with_digits += HasDigit(cell) ? 1 : 0;
    profile.spaces += std::ranges::count(cell, ' ');
    if (type != CellType::kWhole && type != CellType::kFraction) continue;

    const double number =
        ParseNumber(cell, '.').value_or(ParseNumber(cell, ',').value_or(0));
    if (profile.numbers() == 0) profile.least = profile.most = number;
    ++(type == CellType::kWhole ? profile.wholes : profile.fractions);
    profile.zeros += number == 0 ? 1 : 0;
    profile.padded +=
        cell.size() > 1 && cell[0] == '0' && ParseCount(cell) ? 1 : 0;
    profile.timestamps += IsTimestamp(number) ? 1 : 0;
    profile.is_sorted = profile.is_sorted && number >= profile.most;
    profile.least = std::min(profile.least, number);
    profile.most = std::max(profile.most, number);
  }
  profile.distinct = seen.size();
  return profile;
}

size_t DistinctPairs(const std::vector<TableRow>& rows, size_t a, size_t b) {
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const TableRow& row : rows) {
    if (std::max(a, b) < row.size() && !IsNull(row[a]) && !IsNull(row[b]))
      pairs.emplace(row[a], row[b]);
  }
  return pairs.size();
}

bool Determines(const std::vector<TableRow>& rows, size_t key, size_t value,
                std::optional<size_t> other) {
  constexpr double kMostChance = 1e-4;
  std::map<std::string_view, const TableRow*> first_rows;
  std::map<std::string_view, double> keys_by_value;
  double repeats = 0;
  for (const TableRow& row : rows) {
    if (std::max({key, value, other.value_or(0)}) >= row.size() ||
        IsNull(row[key]) || IsNull(row[value]))
      continue;
    const auto [entry, is_new] = first_rows.emplace(row[key], &row);
    const TableRow& first = *entry->second;
    if (first[value] != row[value]) return false;
    keys_by_value[row[value]] += is_new ? 1 : 0;
    repeats += !is_new && (!other || first[*other] != row[*other]) ? 1 : 0;
  }
  double agreement = 0;  // The chance that two keys have one value.
  for (const auto& [cell, keys] : keys_by_value)
    agreement += std::pow(keys / static_cast<double>(first_rows.size()), 2);
  return std::pow(agreement, repeats) < kMostChance;
}

}  // namespace weft
