#include "io/read/table/cell_type.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"

#include "io/read/text.h"

namespace weft {
namespace {

// "2024-03-01" gives "0-0-0", and "4 Mar 2024" gives "0 M 0". Any other word is
// an "a".
std::string Outline(std::string_view cell) {
  constexpr std::string_view kMonths =
      " jan feb mar apr may jun jul aug sep oct nov dec january february march "
      "april june july august september october november december ";
  std::string outline;
  while (!cell.empty()) {
    const auto run = [&](auto test) -> size_t {
      return std::ranges::find_if_not(cell, test) - cell.begin();
    };
    const size_t digits = run(absl::ascii_isdigit);
    const size_t letters = run(absl::ascii_isalpha);
    if (letters > 0) {
      outline += kMonths.find(" " + Lowercase(cell.substr(0, letters)) + " ") !=
                         std::string_view::npos
                     ? 'M'
                     : 'a';
    } else {
      outline += digits == 0   ? cell.front()
                 : digits <= 2 ? '0'
                 : digits == 4 ? 'Y'
                               : '9';
    }
    cell.remove_prefix(std::max<size_t>(digits + letters, 1));
  }
  return outline;
}

bool IsDate(std::string_view cell) {
  constexpr size_t kLongest = 40;
  if (cell.size() < 5 || cell.size() > kLongest || !HasDigit(cell))
    return false;
  const std::string outline =
      Outline(cell.substr(cell.starts_with('[') ? 1 : 0));
  return std::ranges::any_of(
      std::array{"Y-0-0", "Y/0/0", "Y.0.0", "0-0-Y", "0/0/Y", "0.0.Y", "0/0/0",
                 "0:0:0", "0-M-0", "0-M-Y", "0/M/Y", "0 M Y", "M 0, Y", "M 0 Y",
                 "a M 0 0:0:0", "a, 0 M Y"},
      [&](std::string_view start) {
        const std::string_view rest = std::string_view(outline).substr(
            std::min(start.size(), outline.size()));
        return outline.starts_with(start) &&
               (rest.empty() || rest[0] == ' ' || rest.find("0:0") <= 1);
      });
}

}  // namespace

CellType TypeOf(std::string_view cell) {
  if (IsNull(cell)) return CellType::kNull;
  for (const char mark : {'.', ','}) {
    if (const std::optional<double> number = ParseNumber(cell, mark))
      return *number == std::floor(*number) ? CellType::kWhole
                                            : CellType::kFraction;
  }
  if (ParseBoolean(cell)) return CellType::kBoolean;
  return IsDate(cell) ? CellType::kDate : CellType::kText;
}

bool IsNumeric(std::string_view cell) {
  return ParseNumber(cell, '.') || ParseNumber(cell, ',');
}

bool IsNull(std::string_view cell) {
  return cell.empty() || (!absl::ascii_isdigit(cell[0]) &&
                          std::ranges::count(kNullWords, cell) +
                                  std::ranges::count(kDoubtfulNullWords, cell) >
                              0);
}

std::optional<bool> ParseMark(std::string_view cell) {
  if (cell.size() > 3) return ParseBoolean(cell);
  const std::string word = " " + Lowercase(cell) + " ";
  if (absl::StrContains(" y yes x ✓ ✔ ", word)) return true;
  return absl::StrContains(" n no ? - ", word) ? std::optional(false)
                                               : std::nullopt;
}

bool HasDigit(std::string_view cell) {
  return std::ranges::any_of(cell, absl::ascii_isdigit);
}

bool IsTimestamp(double value) {
  for (const double per_day : {1e0, 1e4, 1e6}) {
    if (value < 19000101 * per_day || value >= 21000000 * per_day) continue;
    const auto date = static_cast<uint64_t>(value / per_day);
    return value == std::floor(value) && date / 100 % 100 - 1 < 12 &&
           date % 100 - 1 < 31;
  }

  return std::ranges::any_of(
      std::array{1e0, 1e3, 1e6, 1e9}, [value](double unit) {
        return value >= 6e8 * unit && value <= 2.5e9 * unit;
      });
}

char DecimalMark(const std::vector<std::string_view>& cells) {
  char mark = 0;
  for (const std::string_view cell : cells) {
    const bool as_point = ParseNumber(cell, '.').has_value();
    const bool as_comma = ParseNumber(cell, ',').has_value();
    if (as_point && !as_comma) return '.';
    if (as_comma && !as_point) mark = ',';
  }
  return mark;
}

bool PointsMayGroup(const std::vector<std::string_view>& cells,
                    bool has_semicolons) {
  size_t pointed = 0;
  bool has_padding = false;
  for (const std::string_view cell : cells) {
    const size_t point = cell.find('.');
    if (std::min(point, cell.size()) > 3 || !ParseNumber(cell, ','))
      return false;
    if (point == std::string_view::npos) continue;
    ++pointed;
    has_padding = has_padding || cell.ends_with('0');
  }
  // A writer that pads "4.25" to "4.250" would pad "2" too.
  return pointed > 0 && pointed < cells.size() &&
         (has_padding || has_semicolons || pointed >= 8);
}

}  // namespace weft
