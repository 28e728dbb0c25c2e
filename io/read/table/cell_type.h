// What one cell of a table holds, judged by its text.

#ifndef WEFT_IO_READ_TABLE_CELL_TYPE_H_
#define WEFT_IO_READ_TABLE_CELL_TYPE_H_

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace weft {

// kWhole includes "7.0". kDate is any text that spells a date or a time of day.
enum class CellType : uint8_t {
  kNull,
  kWhole,
  kFraction,
  kBoolean,
  kDate,
  kText
};

CellType TypeOf(std::string_view cell);

// With either decimal mark.
bool IsNumeric(std::string_view cell);
// As databases, R and spreadsheets write a missing value.
inline constexpr std::string_view kNullWords[] = {"\\N", "NULL", "NA",
                                                  "NaN", "<NA>", "#N/A"};
// These can be missing values too, but are ordinary words or names.
inline constexpr std::string_view kDoubtfulNullWords[] = {
    "null", "nan", "None", "N/A", "n/a", "(null)"};
// Empty, or any of those.
bool IsNull(std::string_view cell);
// Whether a cell such as "yes", "n", "x", "?" or "true" marks an edge. Nothing
// for any other.
std::optional<bool> ParseMark(std::string_view cell);
bool HasDigit(std::string_view cell);
// A date as 20240131, perhaps with the time of day, or seconds to nanoseconds
// since 1970, from 1989 to 2049.
bool IsTimestamp(double value);

// The decimal mark that the cells prove, or 0.
char DecimalMark(const std::vector<std::string_view>& cells);
// Whether the points in cells such as "4.250" and "2" may group thousands.
bool PointsMayGroup(const std::vector<std::string_view>& cells,
                    bool has_semicolons);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_CELL_TYPE_H_
