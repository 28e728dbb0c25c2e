// The groups, arrays and attributes of an HDF5 file, for reading.

#ifndef WEFT_IO_READ_MATRICES_HDF5_FILE_H_
#define WEFT_IO_READ_MATRICES_HDF5_FILE_H_

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/file/file.h"
#include "io/memory/memory_ledger.h"

namespace weft {

// A group or an array. Copies share it, and it keeps its file open.
class Hdf5Node {
 public:
  // The root group. `name` is for errors.
  static absl::StatusOr<Hdf5Node> Open(const File& file, std::string name);

  const std::string& name() const { return name_; }
  bool is_group() const;
  // Fails if there is none.
  absl::StatusOr<Hdf5Node> Child(const std::string& path) const;
  // The first few.
  std::vector<std::string> ChildNames() const;
  // Empty if there is no such attribute.
  std::string TextAttribute(const char* attribute) const;
  std::vector<double> NumberAttribute(const char* attribute) const;

 private:
  friend class Hdf5Array;

  std::shared_ptr<const int64_t> id_;
  std::string name_;
};

// An array of one or two dimensions. It is read in tiles, which are whole
// chunks of the file.
class Hdf5Array {
 public:
  using Pair = std::array<uint64_t, 2>;

  static absl::StatusOr<Hdf5Array> Open(MemoryLedger& ledger,
                                        const absl::StatusOr<Hdf5Node>& node);

  const std::string& name() const { return node_.name(); }
  // An array of one dimension is one column.
  Pair shape() const { return shape_; }
  Pair tile() const { return tile_; }
  // Of the tile that starts at `corner`.
  Pair SizeAt(Pair corner) const;

  // Row after row.
  absl::Status ReadTile(Pair corner, std::vector<double>& numbers) const;
  // For records, it visits the first field.
  absl::Status ForEachText(
      absl::FunctionRef<absl::Status(std::string_view)> visit) const;

 private:
  absl::Status Read(Pair corner, int64_t type, void* data) const;

  Hdf5Node node_;
  Pair shape_ = {1, 1};
  Pair tile_ = {1, 1};
  Reservation memory_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_HDF5_FILE_H_
