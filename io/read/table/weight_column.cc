#include "io/read/table/weight_column.h"

#include <algorithm>
#include <span>

#include "absl/strings/str_join.h"

#include "io/read/table/id_scores.h"
#include "io/read/text.h"

namespace weft {
namespace {

class WeightJudge {
 public:
  WeightJudge(const TableLayout& table, PerSide<size_t> ids,
              bool ids_were_given)
      : table_(table),
        ids_(ids),
        ids_were_given_(ids_were_given),
        next_(std::max(ids.left, ids.right) + 1),
        ids_lead_(next_ == table.IndexColumns() + 2) {
    for (size_t place = table.IndexColumns();
         place < std::min(table.width, table.columns.size()); ++place) {
      if (place != ids.left && place != ids.right) others_.push_back(place);
    }
  }

  WeightChoice Choose() const {
    WeightChoice choice;
    double best = 0;
    for (const size_t place : others_) {
      const double score = Score(place);
      if (score == 0) continue;
      if (const char* const reason = WhyNotWeight(place);
          reason == nullptr && score > best) {
        best = score;
        choice.column = place;
      } else if (reason != nullptr && place == next_) {
        choice.remark = table_.ColumnName(place) + " " + reason;
      }
    }
    if (choice.column) {
      DoubtWeight(*choice.column, choice);
    } else {
      DoubtNoWeight(choice);
    }
    return choice;
  }

 private:
  // By its name and its place.
  double Score(size_t place) const {
    const ColumnProfile& column = table_.columns[place];
    const NameRole role = RoleIn(table_, place);
    const bool is_next = place == next_ &&
                         (ids_lead_ || (table_.is_ordered && !ids_were_given_));
    if (!is_next && (column.numbers() + column.booleans) * 2 < column.values)
      return 0;
    if (!ids_lead_ && column.zeros == column.values && !IsWeight(role))
      return 0;
    // Far from the ids, "helpful_count" is a weaker hint than "count".
    const bool is_hinted = role == NameRole::kQuantity &&
                           (IsNamed(place) || !ids_lead_ || is_next);
    return (is_next ? 2 : 0) + (role == NameRole::kWeight ? 3
                                : is_hinted               ? 1.5
                                                          : 0);
  }

  bool IsNamed(size_t place) const {
    const ColumnProfile& column = table_.columns[place];
    const NameRole role = RoleIn(table_, place);
    return role == NameRole::kWeight || role == NameRole::kOutcome ||
           (table_.is_konect && place == 2) ||
           (role == NameRole::kQuantity &&
            column.name.find_first_of(" _", 2) == std::string::npos);
  }

  // Whether it has one value for each vertex of a side, as a price or a
  // category does.
  bool DescribesAVertex(size_t place) const {
    return table_.columns[place].distinct > 2 &&
           std::ranges::any_of(kSides, [&](Side side) {
             return Determines(table_.sample, ids_[side], place,
                               ids_[Other(side)]);
           });
  }

  // Null if it can be.
  const char* WhyNotWeight(size_t place) const {
    const ColumnProfile& column = table_.columns[place];
    const NameRole role = RoleIn(table_, place);
    // Without a header, fractions such as 1 / degree are likelier than prices.
    const bool is_meant = role == NameRole::kWeight || table_.is_konect ||
                          (table_.header.empty() && column.fractions > 0);
    if (!is_meant && column.is_numeric() && DescribesAVertex(place))
      return kDescribes;
    if (IsWeight(role))
      return NamesATime(column.name) && column.has_times() ? "holds times"
                                                           : nullptr;
    if (column.values == 0) return "is empty";
    if (role == NameRole::kTime || role == NameRole::kPeriod ||
        column.has_times())
      return "holds times";
    if ((column.numbers() +
         (role == NameRole::kOutcome ? column.booleans : 0)) *
            2 <
        column.values)
      return "is not numeric";
    if (role == NameRole::kFlag) return "holds flags";
    if (IsId(role) || role == NameRole::kAttribute) return "holds ids or codes";
    return column.counts_up() && column.least == 0 && column.values > 3
               ? "numbers the rows"
               : nullptr;
  }

  // The other columns of numbers that nothing speaks against.
  std::vector<size_t> Rivals(std::optional<size_t> weight) const {
    std::vector<size_t> rivals = others_;
    std::erase_if(rivals, [&](size_t place) {
      const ColumnProfile& column = table_.columns[place];
      return place == weight || !column.is_numeric() || column.numbers_rows() ||
             column.distinct <= 2 || WhyNotWeight(place) != nullptr;
    });
    return rivals;
  }

  // Whether it counts up among the rows of each left vertex.
  bool CountsWithinVertices(size_t place) const {
    size_t steps = 0;
    for (size_t i = 1; i < table_.sample.size(); ++i) {
      const TableRow& above = table_.sample[i - 1];
      const TableRow& row = table_.sample[i];
      if (std::min(above.size(), row.size()) <= std::max(place, ids_.left) ||
          above[ids_.left] != row[ids_.left])
        continue;
      if (ParseNumber(row[place]) <= ParseNumber(above[place])) return false;
      ++steps;
    }
    return steps >= kFewestRisingRows;
  }

  bool MayBeTimeOrIndex(size_t place) const {
    const ColumnProfile& column = table_.columns[place];
    const bool rises = column.is_sorted && column.distinct > 2 &&
                       column.values >= kFewestRisingRows;
    const bool are_years =
        column.fractions == 0 && column.least >= 1800 && column.most <= 2100;
    return rises || are_years || MayNameAnIndex(column.name) ||
           (column.fractions == 0 && CountsWithinVertices(place));
  }

  std::string Names(const std::vector<size_t>& places) const {
    constexpr size_t kMostNames = 4;
    return absl::StrJoin(
        std::span(places).first(std::min(places.size(), kMostNames)), " or ",
        [&](std::string* out, size_t place) {
          *out += table_.ColumnName(place);
        });
  }

  void DoubtWeight(size_t weight, WeightChoice& choice) const {
    const ColumnProfile& column = table_.columns[weight];
    const bool is_named = IsNamed(weight);
    const bool is_flag =
        !column.name.empty() && column.is_binary() && column.distinct == 2;
    if (column.role == NameRole::kUnknown && !is_named &&
        (is_flag || column.padded > 0))
      choice.rivals.emplace_back();

    std::vector<size_t> rivals = Rivals(weight);
    if (is_named)
      std::erase_if(rivals, [&](size_t place) {
        return !IsNamed(place) || table_.columns[place].role < column.role;
      });
    std::string but;
    if (!rivals.empty()) {
      but = Names(rivals) + " could be too";
    } else if (DescribesAVertex(weight)) {
      but = std::string("it ") + kDescribes;
    } else if (!is_named && MayBeTimeOrIndex(weight)) {
      but = "it could be a time or an index";
    } else if (!is_named && others_.size() > 1) {
      rivals = others_;
      std::erase(rivals, weight);
      but = "only because " + Names(rivals) + " is less likely";
    } else {
      return;
    }
    choice.doubt = absl::StrFormat(
        "%s is taken for the weight, but %s (--weight or --unweighted settles "
        "that)",
        table_.ColumnName(weight), but);
  }

  void DoubtNoWeight(WeightChoice& choice) const {
    std::vector<size_t> rivals = Rivals(std::nullopt);
    // Where the ids have known names, a weight would likely have one too.
    const auto is_id = [](const ColumnProfile& column) {
      return IsId(column.role);
    };
    if (!rivals.empty() && !ids_were_given_ &&
        ((table_.is_ordered && rivals.front() < ids_.right) ||
         std::ranges::none_of(table_.columns, is_id)))
      choice.rivals.assign(rivals.begin(), rivals.end());

    if (rivals.empty() && next_ < table_.columns.size() && Score(next_) > 0 &&
        !IsId(table_.columns[next_].role)) {
      const ColumnProfile& next = table_.columns[next_];
      if ((next.is_numeric() && DescribesAVertex(next_)) ||
          (next.role == NameRole::kUnknown && next.Mostly(next.booleans)))
        rivals = {next_};
    }
    if (!rivals.empty())
      choice.doubt = absl::StrFormat(
          "the edges have no weight, but %s could be one (--weight or "
          "--unweighted settles that)",
          Names(rivals));
  }

  static constexpr size_t kFewestRisingRows = 8;
  static constexpr char kDescribes[] = "has one value for each vertex";

  const TableLayout& table_;
  const PerSide<size_t> ids_;
  const bool ids_were_given_;
  const size_t next_;  // The column after the ids.
  const bool ids_lead_;
  std::vector<size_t> others_;  // All but the ids and the indices.
};

}  // namespace

WeightChoice ChooseWeight(const TableLayout& table, PerSide<size_t> ids,
                          bool ids_were_given) {
  return WeightJudge(table, ids, ids_were_given).Choose();
}

}  // namespace weft
