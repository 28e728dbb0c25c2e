// Dense algebra on tall matrices. None of it reads an edge.

#ifndef WEFT_ENGINE_TALL_DENSE_H_
#define WEFT_ENGINE_TALL_DENSE_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"

namespace weft {

inline Eigen::Map<const Eigen::VectorXf> AsVector(std::span<const float> row) {
  return {row.data(), std::ssize(row)};
}

// z = y - shift x. It is formed a chunk at a time, as a step reads x and y, so
// that no step of its own has to read and write them.
struct ShiftedBlock {
  const TallMatrix& x;
  const TallMatrix& y;
  double shift = 0;
};

// kXy is transpose(x) y, and so on. Each must be known to be symmetric.
enum class GramOf : uint8_t { kXx, kXy, kYy, kXz, kZz };

// The `wanted` matrices, from one reading of the block.
absl::StatusOr<std::vector<Matrix>> Grams(Engine& engine,
                                          const ShiftedBlock& block,
                                          std::span<const GramOf> wanted);

// result = z m, in place if `result` has that shape. It may be x or y.
absl::Status TimesInto(Engine& engine, const ShiftedBlock& block,
                       const Matrix& m, TallMatrix& result);

// transpose(a) b, where that is known to be symmetric.
absl::StatusOr<Matrix> Gram(Engine& engine, const TallMatrix& a,
                            const TallMatrix& b);
inline absl::StatusOr<Matrix> Gram(Engine& engine, const TallMatrix& a) {
  return Gram(engine, a, a);
}

// a m.
absl::StatusOr<TallMatrix> Times(Engine& engine, const TallMatrix& a,
                                 const Matrix& m);
// a = a m, for a square `m`.
absl::Status TimesInPlace(Engine& engine, TallMatrix& a, const Matrix& m);

// a = a + factor b.
absl::Status AddMultiple(Engine& engine, TallMatrix& a, double factor,
                         const TallMatrix& b);

// Multiplies `a` by its OrthonormalisingFactor(), and returns that.
absl::StatusOr<Matrix> Orthonormalise(Engine& engine, TallMatrix& a);

// The first `count` columns, or all that there are.
absl::StatusOr<TallMatrix> LeadingColumns(Engine& engine, const TallMatrix& a,
                                          size_t count);

// Copies `columns` to those of `to` from `first` on. Both are whole panels (see
// TallBytes).
absl::Status CopyPanels(Engine& engine, const TallMatrix& from, Range columns,
                        TallMatrix& to, size_t first);

// The columns of `a`, which may have none, and then those of `b`.
absl::StatusOr<TallMatrix> SideBySide(Engine& engine, const TallMatrix& a,
                                      const TallMatrix& b);

absl::StatusOr<Vector> ColumnSums(Engine& engine, const TallMatrix& a);

// Gives every row that is not zero a length of 1.
absl::Status NormaliseRows(Engine& engine, TallMatrix& a);

absl::StatusOr<Vector> RowOf(const TallMatrix& a, size_t row);

// A small matrix as the kernels take it: row-major float32, padded with zeros.
class PackedMatrix {
 public:
  explicit PackedMatrix(const Matrix& m);

  size_t stride() const { return stride_; }
  // Writes `rows` rows of a m to `out`, stride() floats apart.
  void LeftMultiply(const float* a, size_t rows, size_t a_stride,
                    float* out) const;

 private:
  size_t depth_;
  size_t stride_;
  std::vector<float> values_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_DENSE_H_
