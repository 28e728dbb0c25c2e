// One array in NumPy's .npy format, read from start to end.

#ifndef WEFT_IO_READ_MATRICES_NPY_ARRAY_H_
#define WEFT_IO_READ_MATRICES_NPY_ARRAY_H_

#include <cstdint>
#include <string>

#include "io/file/buffered_file.h"
#include "io/read/matrices/sparse_arrays.h"

namespace weft {

class NpyArray final : public NumberArray {
 public:
  // It lies in `file` from `begin` to `end`. `name` is for errors.
  static absl::StatusOr<NpyArray> Open(const File& file, uint64_t begin,
                                       uint64_t end, const std::string& name);

  uint64_t unread() const override { return unread_; }
  // Booleans, integers and floats of either byte order.
  absl::StatusOr<double> NextNumber() override;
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

#endif  // WEFT_IO_READ_MATRICES_NPY_ARRAY_H_
