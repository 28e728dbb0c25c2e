#include "io/read/table/edge_columns.h"

#include <algorithm>

#include "absl/strings/str_join.h"

#include "io/read/table/cell_type.h"
#include "io/read/table/id_scores.h"
#include "io/read/table/weight_column.h"

namespace weft {
namespace {

using Column = std::optional<size_t>;

// Ids mostly come first. Passing over any column costs so many points.
constexpr double kSkipCost = 2.5;
// Each one that could have been an id costs so many more.
constexpr double kRivalSkipCost = 0.25;
constexpr size_t kMostIdCandidates = 8;
// A reading this far behind is not worth offering.
constexpr double kFarBehind = 3;

Column FindName(const TableRow& names, const std::string& wanted) {
  if (wanted.empty()) return std::nullopt;
  auto found = std::ranges::find(names, wanted);
  if (found == names.end())
    found = std::ranges::find(names, Lowercase(wanted), Lowercase);
  return found == names.end() ? std::nullopt : Column(found - names.begin());
}

// The columns that the user or an earlier input has settled.
struct Settled {
  bool Has(size_t column) const {
    return column == ids.left || column == ids.right || column == weight;
  }

  PerSide<Column> ids;
  Column weight;
  bool by_user = false;
};

absl::StatusOr<Settled> Settle(const TableLayout& table,
                               const ReadOptions& options) {
  Settled settled;
  WEFT_ASSIGN_OR_RETURN(settled.ids.left, FindColumn(table, options.left));
  WEFT_ASSIGN_OR_RETURN(settled.ids.right, FindColumn(table, options.right));
  WEFT_ASSIGN_OR_RETURN(settled.weight, FindColumn(table, options.weight));
  if (settled.ids.left && settled.ids.left == settled.ids.right)
    return UsageError("--left and --right name the same column");
  settled.by_user = settled.ids.left || settled.ids.right;
  if (settled.by_user) return settled;
  const PerSide<Column> same_ids = {
      FindName(table.header, options.earlier.ids.left),
      FindName(table.header, options.earlier.ids.right)};
  if (!same_ids.left || !same_ids.right || same_ids.left == same_ids.right)
    return settled;
  settled.ids = same_ids;
  if (const Column same = FindName(table.header, options.earlier.weight);
      same && !settled.weight && !settled.Has(*same))
    settled.weight = same;
  return settled;
}

struct IdPair {
  PerSide<size_t> ids;
  double score;
  double skip_cost = 0;  // It is in the score.
};

std::vector<IdPair> LikelyIds(const TableLayout& table,
                              const Settled& settled) {
  std::vector<size_t> free;
  for (size_t column = table.IndexColumns(); column < table.columns.size();
       ++column) {
    if (!settled.Has(column)) free.push_back(column);
  }
  if (const auto kept =
          std::ranges::count_if(free,
                                [&](size_t column) {
                                  return !NamesAnotherColumn(table, column) &&
                                         IdScore(table, column) > -kClearLead;
                                });
      kept >= 2)
    std::erase_if(
        free, [&](size_t column) { return NamesAnotherColumn(table, column); });
  // A candidate is a place among the free columns, and the score of the column
  // there.
  std::vector<std::pair<size_t, double>> candidates;
  candidates.reserve(free.size());
  for (size_t place = 0; place < free.size(); ++place)
    candidates.emplace_back(place, IdScore(table, free[place]));
  // For each place, the columns before it that could be ids.
  std::vector<double> rivals = {0};
  for (const auto& [place, score] : candidates)
    rivals.push_back(rivals.back() + (score > -kClearLead ? 1 : 0));
  // The cost of a reading that picks `taken` ids, of which the last is at
  // `place`.
  const auto skipping = [&](size_t place, size_t taken) {
    return place < taken || !table.is_ordered
               ? 0
               : kSkipCost +
                     kRivalSkipCost *
                         std::clamp(rivals[place] - static_cast<double>(taken),
                                    0.0, 4.0);
  };
  std::ranges::stable_sort(
      candidates, std::greater<>(), [&](const auto& candidate) {
        return candidate.second - skipping(candidate.first, 2);
      });
  candidates.resize(std::min(candidates.size(), kMostIdCandidates));
  std::ranges::sort(candidates);

  const auto& [left, right] = settled.ids;
  if (left && right) return {{{*left, *right}, 0}};
  std::vector<IdPair> pairs;
  for (const auto& [place, score] : candidates) {
    if (left || right) {
      const PerSide<size_t> ids = {left.value_or(free[place]),
                                   right.value_or(free[place])};
      pairs.push_back({ids, score - skipping(place, 1), skipping(place, 1)});
      continue;
    }
    for (const auto& [later, later_score] : candidates) {
      if (later <= place) continue;
      PerSide<size_t> ids = {free[place], free[later]};
      if (!table.is_ordered &&
          table.columns[ids.right].role == NameRole::kSource &&
          !HasWordAmong(table.header[ids.right], " id node "))
        std::swap(ids.left, ids.right);
      pairs.push_back({ids,
                       score + later_score +
                           PairScore(table, ids.left, ids.right) -
                           skipping(later, 2),
                       skipping(later, 2)});
    }
  }
  return pairs;
}

// In three columns of numbers, values alone cannot prove that the last is not
// the weight.
void DoubtAWeightAsId(const TableLayout& table, std::vector<IdPair>& pairs) {
  const IdPair plain = pairs.front();
  if (table.width != 3 || plain.ids.left != 0 || plain.ids.right != 1 ||
      !table.columns[2].is_numeric() || IsId(table.columns[2].role))
    return;
  for (IdPair& pair : pairs) {
    const ColumnProfile& dropped = table.columns[pair.ids.left == 0 ? 1 : 0];
    if (dropped.is_numeric() && dropped.role == NameRole::kUnknown)
      pair.score = std::min(pair.score, plain.score + kClearLead / 2);
  }
}

// Why the `chosen` ids may be wrong, or nothing.
std::string DoubtIds(const TableLayout& table, const std::vector<IdPair>& pairs,
                     const IdPair& chosen, Column weight) {
  const auto is_part_of_name = [&](Side side) {
    return HasWordAmong(
        table.columns[chosen.ids[side]].name,
        " first last given family middle firstname lastname forename surname ");
  };
  if (table.width > 2 && std::ranges::all_of(kSides, is_part_of_name))
    return absl::StrFormat(
        "%s and %s are taken for the ids, but could be parts of one name "
        "(--left and --right settle that)",
        table.ColumnName(chosen.ids.left), table.ColumnName(chosen.ids.right));
  for (const IdPair& other : pairs) {
    const auto [left, right] = other.ids;
    if (other.skip_cost <= chosen.skip_cost ||
        other.score + other.skip_cost < chosen.score + chosen.skip_cost ||
        left == weight || right == weight)
      continue;
    return absl::StrFormat(
        "%s and %s are taken for the ids because they come first, but %s could "
        "be one too (--left and --right settle that)",
        table.ColumnName(chosen.ids.left), table.ColumnName(chosen.ids.right),
        table.ColumnName(std::max(left, right)));
  }
  return "";
}

std::string ColumnArgument(const TableLayout& table, size_t column) {
  return column < table.header.size() &&
                 FindName(table.header, table.header[column]) == column
             ? table.header[column]
             : std::to_string(column + 1);
}

}  // namespace

absl::StatusOr<std::optional<size_t>> FindColumn(const TableLayout& table,
                                                 const std::string& wanted) {
  if (wanted.empty()) return std::nullopt;
  if (const Column named = FindName(table.header, wanted)) return named;
  if (const auto number = ParseCount(wanted);
      number && *number >= 1 && *number <= table.width)
    return *number - 1;
  const auto quote = [](std::string* out, const std::string& name) {
    *out += Quoted(name);
  };
  return UsageError(
      "there is no column %s; the columns are numbered 1 to %d%s%s",
      Quoted(wanted), table.width, table.header.empty() ? "" : " and named ",
      absl::StrJoin(table.header, ", ", quote));
}

absl::StatusOr<Readings> EdgeReadings(const TableLayout& table,
                                      const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Settled settled, Settle(table, options));
  std::vector<IdPair> pairs = LikelyIds(table, settled);
  if (pairs.empty())
    return UsageError("there are too few columns for two ids and a weight");
  DoubtAWeightAsId(table, pairs);
  const double best = std::ranges::max(pairs, {}, &IdPair::score).score;
  Readings readings;
  for (const IdPair& pair : pairs) {
    const PerSide<size_t> ids = pair.ids;
    if (pair.score <= best - kFarBehind) continue;
    const WeightChoice weight = options.unweighted ? WeightChoice()
                                : settled.weight
                                    ? WeightChoice{settled.weight}
                                    : ChooseWeight(table, ids, settled.by_user);
    std::string doubt = DoubtIds(table, pairs, pair, weight.column);
    doubt += (doubt.empty() || weight.doubt.empty() ? "" : "; ") + weight.doubt;
    Reading reading = {kPlausible + pair.score - best, options};
    reading.options.columns = {.ids = ids,
                               .weight = weight.column,
                               .remark = weight.remark,
                               .doubt = doubt};
    readings.push_back(reading);
    for (const Column rival : weight.rivals) {
      reading.options.columns = {.ids = ids, .weight = rival};
      readings.push_back(reading);
    }
  }
  return readings;
}

absl::Status SettleDecimalMark(const TableLayout& table,
                               const ReadOptions& options,
                               EdgeColumns& columns) {
  if (!columns.weight || columns.decimal_mark != 0) return absl::OkStatus();
  const std::vector<std::string_view> cells = table.Cells(*columns.weight);
  columns.decimal_mark = options.decimal_mark.value_or(DecimalMark(cells));
  if (columns.decimal_mark != 0 || !table.is_ordered ||
      !PointsMayGroup(cells, table.dialect.separator == ";"))
    return absl::OkStatus();
  return InputError(
      "the points in %s could be decimal or group thousands (--decimal point "
      "reads 4.250 as 4.25, and --decimal comma as 4250)",
      table.ColumnName(*columns.weight));
}

std::string DescribeColumns(const TableLayout& table,
                            const EdgeColumns& columns) {
  return absl::StrFormat(
      "left %s, right %s, %s%s%s", table.ColumnName(columns.ids.left),
      table.ColumnName(columns.ids.right),
      columns.weight ? "weight " + table.ColumnName(*columns.weight)
                     : "no weight",
      columns.decimal_mark == ',' ? " with decimal commas" : "",
      columns.remark.empty() || columns.weight
          ? ""
          : " (" + columns.remark + "; --weight picks a column)");
}

TableColumns ColumnsOf(const TableLayout& table, const EdgeColumns& columns) {
  return {
      .separator = table.is_ordered ? table.dialect.separator : "",
      .names = table.header,
      .count = table.width,
      .ids = {ColumnArgument(table, columns.ids.left),
              ColumnArgument(table, columns.ids.right)},
      .weight = columns.weight ? ColumnArgument(table, *columns.weight) : "",
      .decimal_mark = columns.decimal_mark};
}

std::vector<std::string> ColumnFlags(const TableLayout& table,
                                     const EdgeColumns& columns) {
  const TableColumns named = ColumnsOf(table, columns);
  std::vector<std::string> flags = {
      FlagWith("--left", named.ids.left), FlagWith("--right", named.ids.right),
      columns.weight ? FlagWith("--weight", named.weight) : "--unweighted"};
  if (columns.decimal_mark != 0)
    flags.push_back(
        FlagWith("--decimal", columns.decimal_mark == ',' ? "comma" : "point"));
  return flags;
}

void HandOnNames(const TableLayout& table, const EdgeColumns& columns,
                 EarlierInputs& earlier) {
  if (!earlier.ids.left.empty() || AreNumbered(table.header)) return;
  const auto name = [&](Column column) {
    return column && *column < table.header.size() ? table.header[*column] : "";
  };
  earlier.ids = {name(columns.ids.left), name(columns.ids.right)};
  earlier.weight = name(columns.weight);
}

}  // namespace weft
