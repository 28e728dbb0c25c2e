#include "io/read/matrices/npy_array.h"

#include <algorithm>
#include <bit>
#include <charconv>

namespace weft {

absl::StatusOr<NpyArray> NpyArray::Open(const File& file, uint64_t begin,
                                        uint64_t end, const std::string& name) {
  NpyArray array(FileReader(file, begin, end), name);
  const absl::Status damaged =
      InputError("%s: this is not a NumPy array", name);
  char magic[8];
  if (!array.reader_.Read(magic).ok() ||
      std::string_view(magic, 6) != "\x93NUMPY")
    return damaged;
  const size_t length_bytes = magic[6] == 1 ? 2 : 4;
  uint32_t length = 0;
  if (!array.reader_.Read(&length, length_bytes).ok() || length > kMiB)
    return damaged;
  std::string header(length, '\0');
  if (!array.reader_.Read(header.data(), length).ok()) return damaged;

  // Such as {'descr': '<i4', 'fortran_order': False, 'shape': (1313,), }
  constexpr std::string_view kKey = "'descr': '";
  const size_t key = header.find(kKey);
  if (key == std::string::npos || header.size() < key + kKey.size() + 3)
    return damaged;
  const std::string_view type =
      std::string_view(header).substr(key + kKey.size());
  array.big_endian_ = type[0] == '>';
  array.kind_ = type[1];
  std::from_chars(type.begin() + 2, type.end(), array.item_bytes_);
  if (array.kind_ == 'S' || array.kind_ == 'U') array.item_bytes_ = 1;
  const bool is_known = array.kind_ == 'f'
                            ? array.item_bytes_ == 4 || array.item_bytes_ == 8
                            : std::string_view("biuSU").find(array.kind_) !=
                                      std::string_view::npos &&
                                  std::has_single_bit(array.item_bytes_) &&
                                  array.item_bytes_ <= 8;
  if (!is_known)
    return InputError(
        "%s: values of type %s cannot be read; save them as float64", name,
        type.substr(0, type.find('\'')));
  array.unread_ =
      (end - begin - sizeof magic - length_bytes - length) / array.item_bytes_;
  return array;
}

absl::StatusOr<double> NpyArray::NextNumber() {
  if (unread_ == 0) return InputError("%s: the array ends too early", name_);
  --unread_;
  uint64_t bits = 0;
  WEFT_RETURN_IF_ERROR(reader_.Read(&bits, item_bytes_));
  const size_t unused = 64 - 8 * item_bytes_;
  if (big_endian_) bits = __builtin_bswap64(bits) >> unused;
  if (kind_ == 'f')
    return item_bytes_ == 4 ? std::bit_cast<float>(static_cast<uint32_t>(bits))
                            : std::bit_cast<double>(bits);
  return kind_ == 'i' ? static_cast<double>(
                            static_cast<int64_t>(bits << unused) >> unused)
                      : static_cast<double>(bits);
}

absl::StatusOr<std::string> NpyArray::Text() {
  std::string text(std::min<uint64_t>(unread_, 64), '\0');
  WEFT_RETURN_IF_ERROR(reader_.Read(text.data(), text.size()));
  std::erase(text, '\0');
  return text;
}

}  // namespace weft
