#include "io/read/table/id_scores.h"

#include <algorithm>
#include <tuple>

namespace weft {
namespace {

// Fewer rows prove nothing by their values' order or repeats.
constexpr size_t kFewestTellingRows = 8;

bool IsPrincipal(NameRole role) {
  return role >= NameRole::kSource && role <= NameRole::kObject;
}

double NameScore(const TableLayout& table, const ColumnProfile& column,
                 NameRole role) {
  // Without an order to go by, names have to decide alone.
  if (IsId(role))
    return (IsPrincipal(role) ? 2 : 0.5) + (table.is_ordered ? 0 : 1);
  if (IsWeight(role))
    return column.is_numeric() || column.has_times() ? -8 : -1;
  if (role == NameRole::kFlag) return -6;
  if (role == NameRole::kTime) return column.has_times() ? -1 : -4;
  if (role == NameRole::kAttribute && column.is_like_weights()) return -2;
  return role == NameRole::kUnknown ? 0 : -1;
}

// Ids of ten digits look like seconds since 1970. But they often count from a
// billion, or reach past the year 2030.
bool IsLikelierTimesThanIds(const ColumnProfile& column) {
  const bool are_odd_seconds = column.least >= 1e9 && column.most < 1e10 &&
                               (column.most < 1.1e9 || column.most > 1.9e9);
  return column.has_timestamps() && !IsId(column.role) && !are_odd_seconds;
}

// The kinds of an event, or ratings or places in a list where the right ids
// would be.
bool HasFewValues(const ColumnProfile& column, size_t place) {
  if (column.is_numeric())
    return place == 1 && column.is_like_weights() && !IsId(column.role) &&
           column.values >= 20 * column.distinct;
  return column.distinct <= 4 && column.values >= 12 * column.distinct;
}

double TypeScore(const ColumnProfile& column, size_t place) {
  const bool seldom_repeats = column.distinct * 2 > column.values;
  if (column.Mostly(column.dates))
    return (place == 0 ? -4.5 : -4) + (seldom_repeats ? -2 : 0);
  if (IsLikelierTimesThanIds(column))
    return !seldom_repeats ? -2 : column.is_sorted ? -5.5 : -4;
  if (column.Mostly(column.booleans)) return -6;
  // Some codes have a point, as those of arXiv and of diseases do.
  if (column.fractions * 2 > column.values)
    return place < 2 && column.most > 10 ? -2 : -6;
  return column.spaces > 4 * column.values ? -1.5 : 0;
}

// A sample of a sorted file can be all of one vertex, whose neighbours then
// seldom repeat.
double ConstantScore(const TableLayout& table, size_t place) {
  if (place > 1) return -5;
  const ColumnProfile& other = table.columns[1 - place];
  if (other.Mostly(other.distinct)) return 0;
  return place == 0 && !table.is_whole ? -3.5 : -5;
}

double RepeatScore(const TableLayout& table, size_t place) {
  const ColumnProfile& column = table.columns[place];
  if (column.role == NameRole::kRecord && column.is_distinct() &&
      column.values > 2)
    return -6;
  if (column.values < kFewestTellingRows) return 0;
  if (column.distinct == 1) return ConstantScore(table, place);
  if (HasFewValues(column, place)) return -2;
  if (!column.is_distinct() ||
      (place < 2 && table.columns[1 - place].distinct == 1))
    return 0;
  // In a path or a matching, both sides count up.
  if (column.numbers_rows())
    return place < 2 && table.columns[1 - place].numbers_rows() ? 0 : -4;
  // In a large shuffled file, true ids do not repeat within the sample either.
  return (table.is_whole && column.values >= 2 * kFewestTellingRows) ||
                 column.role == NameRole::kEntity
             ? -1.5
             : 0;
}

// Numbers after the first two columns are weights more often than ids.
double WeightRivalry(const TableLayout& table, size_t place) {
  const ColumnProfile& column = table.columns[place];
  if (place < table.IndexColumns() + 2 || !table.is_ordered ||
      !column.is_numeric() || IsId(column.role))
    return 0;
  if (std::ranges::count(table.columns, NameRole::kWeight,
                         &ColumnProfile::role) > 0)
    return column.is_like_weights() ? -1 : 0;
  const bool weight_follows = place + 1 < table.columns.size() &&
                              table.columns[place + 1].is_like_weights();
  if (column.is_like_weights()) return weight_follows ? -1 : -3;
  return weight_follows ? 0 : column.name.empty() ? -1 : -2;
}

}  // namespace

NameRole RoleIn(const TableLayout& table, size_t column) {
  const NameRole role = table.columns[column].role;
  if (role != NameRole::kSource && role != NameRole::kTarget) return role;
  const NameRole other =
      role == NameRole::kSource ? NameRole::kTarget : NameRole::kSource;
  if (std::ranges::count(table.columns, other, &ColumnProfile::role) > 0)
    return role;
  return table.columns[column].is_binary() ? NameRole::kOutcome
                                           : NameRole::kEntity;
}

double IdScore(const TableLayout& table, size_t column) {
  const ColumnProfile& profile = table.columns[column];
  const NameRole role = RoleIn(table, column);
  const double named = NameScore(table, profile, role);
  if (IsPrincipal(role)) return named;
  if (profile.nulls > profile.values)
    return named + (profile.values == 0 ? -10 : -4);
  return named + TypeScore(profile, column) + RepeatScore(table, column) +
         WeightRivalry(table, column);
}

bool NamesAnotherColumn(const TableLayout& table, size_t column) {
  // Of two columns that say the same, the id is the one named as such, or else
  // the first.
  const auto rank = [&](size_t place) {
    const ColumnProfile& profile = table.columns[place];
    return std::tuple(
        !IsId(profile.role),
        HasWordAmong(profile.name, " name username title description "), place);
  };
  const ColumnProfile& names = table.columns[column];
  for (size_t other = table.IndexColumns(); other < table.columns.size();
       ++other) {
    const ColumnProfile& ids = table.columns[other];
    if (ids.distinct != names.distinct || rank(other) >= rank(column)) continue;
    const bool is_named_so =
        IsId(ids.role) && ids.role == names.role && std::get<1>(rank(column));
    if (is_named_so ? DistinctPairs(table.sample, other, column) == ids.distinct
                    : Determines(table.sample, other, column))
      return true;
  }
  return false;
}

double PairScore(const TableLayout& table, size_t a, size_t b) {
  const auto [first, second] =
      std::minmax({RoleIn(table, a), RoleIn(table, b)});
  if (first == NameRole::kSource && second == NameRole::kTarget) return 1;
  if (first == NameRole::kActor && second == NameRole::kObject) return 1;
  // One column may only describe the other, as a user's name or country does.
  const size_t pairs = DistinctPairs(table.sample, a, b);
  const auto [fewer, more] =
      std::minmax(table.columns[a].distinct, table.columns[b].distinct);
  const size_t rows =
      std::min(table.columns[a].values, table.columns[b].values);
  // A named weight in third place speaks for the first two columns.
  const double bonus =
      b == 1 && table.width > 2 && IsWeight(table.columns[2].role) ? 1 : 0;
  if (rows < kFewestTellingRows || fewer < 2) return bonus;
  // The top of a sorted file can be a few vertices that share no neighbour.
  const bool is_telling =
      table.is_whole || fewer == more || pairs * 5 <= rows * 3;
  if (pairs == more && is_telling &&
      (Determines(table.sample, a, b) || Determines(table.sample, b, a)))
    return -4.5;
  // Pairs with a column of few values repeat by chance, as edges seldom do.
  const bool is_expected =
      b == 1 && IsPrincipal(RoleIn(table, a)) && IsId(RoleIn(table, b));
  const bool is_counted =
      HasFewValues(table.columns[a], a) || HasFewValues(table.columns[b], b);
  if (is_expected || fewer > 8 || pairs * 10 > rows * 9) return bonus;
  return is_counted && table.header.empty() && pairs * 2 > rows ? 0 : -2;
}

}  // namespace weft
