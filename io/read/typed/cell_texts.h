// The cells of a typed table, spelled as in a CSV file.

#ifndef WEFT_IO_READ_TYPED_CELL_TEXTS_H_
#define WEFT_IO_READ_TYPED_CELL_TEXTS_H_

#include <bit>
#include <charconv>
#include <cstring>
#include <string_view>

#include "weft/table.h"

namespace weft {

inline size_t RowsIn(const TableCells& cells) {
  return std::visit([](const auto& held) { return held.size(); }, cells);
}

class CellTexts {
 public:
  explicit CellTexts(const TableCells& cells)
      : texts_(std::get_if<TextCells>(&cells)),
        wholes_(std::get_if<std::vector<int64_t>>(&cells)),
        reals_(std::get_if<std::vector<double>>(&cells)) {}

  // Empty for a null. It lasts until the next call.
  std::string_view operator[](size_t row) {
    if (texts_ != nullptr) return (*texts_)[row];
    return wholes_ != nullptr ? SpellWhole((*wholes_)[row])
                              : SpellReal((*reals_)[row]);
  }

 private:
  template <typename Number>
  std::string_view Digits(Number number) {
    return {room_, std::to_chars(room_, std::end(room_), number).ptr};
  }

  // Up to eight digits are worked out side by side in one word, and stored at
  // once. Reading them back after to_chars() would stall on its small stores.
  std::string_view SpellWhole(int64_t number) {
    if (number <= 0 || number >= 100'000'000) return Digits(number);
    const auto fours =
        static_cast<uint64_t>(number / 10'000 | number % 10'000 << 32);
    const uint64_t hundreds = (fours * 10'486 >> 20) & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000F;
    const uint64_t digits = tens | (twos - 10 * tens) << 8;
    const int zeros = std::countr_zero(digits) / 8;
    const uint64_t text = (digits | 0x3030303030303030) >> 8 * zeros;
    std::memcpy(room_, &text, sizeof text);
    return {room_, sizeof text - zeros};
  }
  std::string_view SpellReal(double number);

  const TextCells* texts_;
  const std::vector<int64_t>* wholes_;
  const std::vector<double>* reals_;
  char room_[32] = {};
};

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_CELL_TEXTS_H_
