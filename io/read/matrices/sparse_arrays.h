// A sparse matrix that is kept as three arrays, as SciPy does: CSR, CSC or COO.

#ifndef WEFT_IO_READ_MATRICES_SPARSE_ARRAYS_H_
#define WEFT_IO_READ_MATRICES_SPARSE_ARRAYS_H_

#include <cstdint>
#include <memory>
#include <string>

#include "io/read/edge_reader.h"
#include "io/read/formats/vertex_names.h"
#include "io/read/text.h"

namespace weft {

class NumberArray {
 public:
  virtual ~NumberArray() = default;

  virtual uint64_t unread() const = 0;
  // Fails at the end.
  virtual absl::StatusOr<double> NextNumber() = 0;
};

// A matrix whose entries come as numbers. Vertices without names count from 0.
struct NumberMatrix {
  std::string Describe() const;
  // Checks the entry. An error says where it is.
  absl::Status AddEntry(PerSide<double> at, double value,
                        EdgeBatch& edges) const;

  std::string name;  // Of the input.
  std::string description;
  PerSide<double> shape;
  PerSide<NameList> names;
  WeightRule weights;
  std::string advice;  // What to do about a bad value.
};

struct SparseArrays {
  std::string layout;                  // "csr", "csc" or "coo".
  std::unique_ptr<NumberArray> major;  // The pointers, or the rows of COO.
  std::unique_ptr<NumberArray> minor;
  std::unique_ptr<NumberArray> data;
};

std::unique_ptr<EdgeReader> ReadSparseArrays(NumberMatrix matrix,
                                             SparseArrays arrays);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_SPARSE_ARRAYS_H_
