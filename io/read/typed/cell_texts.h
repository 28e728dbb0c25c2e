// The cells of a typed table, spelled as in a CSV file.

#ifndef WEFT_IO_READ_TYPED_CELL_TEXTS_H_
#define WEFT_IO_READ_TYPED_CELL_TEXTS_H_

#include <charconv>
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
    return wholes_ != nullptr ? Digits((*wholes_)[row])
                              : SpellReal((*reals_)[row]);
  }

 private:
  template <typename Number>
  std::string_view Digits(Number number) {
    return {room_, std::to_chars(room_, std::end(room_), number).ptr};
  }

  std::string_view SpellReal(double number);

  const TextCells* texts_;
  const std::vector<int64_t>* wholes_;
  const std::vector<double>* reals_;
  char room_[32] = {};
};

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_CELL_TEXTS_H_
