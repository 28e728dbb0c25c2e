#include "io/read/typed/cell_texts.h"

#include <cmath>

namespace weft {

std::string_view CellTexts::SpellReal(double number) {
  if (std::isnan(number)) return "";
  // A column of whole numbers becomes one of floats as soon as it has a null.
  if (number == std::trunc(number) && std::abs(number) < 0x1p63)
    return Digits(static_cast<int64_t>(number));
  return Digits(number);
}

}  // namespace weft
