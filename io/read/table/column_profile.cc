#include "io/read/table/column_profile.h"

#include <algorithm>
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

}  // namespace weft
