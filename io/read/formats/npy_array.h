// One array in NumPy's .npy format, read from start to end.

#ifndef WEFT_IO_READ_FORMATS_NPY_ARRAY_H_
#define WEFT_IO_READ_FORMATS_NPY_ARRAY_H_

#include <cstdint>
#include <string>

#include "io/system/buffered_file.h"

namespace weft {

class NpyArray {
 public:
  // `name` is for errors.
  static absl::StatusOr<NpyArray> Open(const File& file,
                                       const std::string& name);

  uint64_t unread() const { return unread_; }
  // Booleans, integers and floats of either byte order.
  absl::StatusOr<double> NextNumber();
  // All that is left, without NUL bytes: an array that holds one ASCII string.
  absl::StatusOr<std::string> Text();

 private:
  NpyArray(FileReader reader, std::string name)
      : reader_(std::move(reader)), name_(std::move(name)) {}

  FileReader reader_;
  std::string name_;
  bool big_endian_ = false;
  char kind_ = 0;
  size_t item_bytes_ = 0;
  uint64_t unread_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_NPY_ARRAY_H_
