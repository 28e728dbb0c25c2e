#include "algorithms/brim/modularity_matrix.h"

#include <cmath>

#include "algorithms/labels/labels.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// transpose(x) u, for a matrix u of one column.
absl::StatusOr<Vector> Along(Engine& engine, const TallMatrix& u,
                             const TallMatrix& x) {
  Vector sums = Vector::Zero(Eigen::Index(x.columns()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> factor, std::span<const float> row) {
        sums += factor[0] * AsVector(row).cast<double>();
      },
      u, x));
  return sums;
}

// y -= u transpose(v)
absl::Status SubtractOuter(Engine& engine, TallMatrix& y, const TallMatrix& u,
                           const Vector& v) {
  return MapRows(
      engine,
      [&](size_t, std::span<float> row, std::span<const float> factor) {
        for (Eigen::Index i = 0; i < v.size(); ++i)
          row[i] = static_cast<float>(row[i] - factor[0] * v[i]);
      },
      y, u);
}

}  // namespace

absl::StatusOr<ModularityMatrix> ModularityMatrix::Create(
    Engine& engine, const PerSide<Labels>& members) {
  // The multiple has singular values near 1, whatever the unit of the weights.
  const double total = engine.store().manifest().total_weight;
  const double scale =
      std::sqrt(std::sqrt(static_cast<double>(engine.vertices(Side::kLeft) *
                                              engine.vertices(Side::kRight))) /
                total);
  ModularityMatrix matrix;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        matrix.scales_[side],
        MemberMask(engine, members[side], static_cast<float>(scale)));
    WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, side));
    WEFT_ASSIGN_OR_RETURN(matrix.roots_[side],
                          TallMatrix::Create(engine, degrees.rows(), 1));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [total](size_t, std::span<float> root, double degree, float factor) {
          root[0] = static_cast<float>(factor * degree / std::sqrt(total));
        },
        matrix.roots_[side], degrees, std::as_const(matrix.scales_[side])));
  }
  const TallMatrix& row_root = matrix.roots_[engine.store().row_side()];
  WEFT_ASSIGN_OR_RETURN(matrix.image_,
                        weft::Multiply(engine, matrix.graph(),
                                       engine.store().column_side(), row_root));
  WEFT_ASSIGN_OR_RETURN(const Vector squared_length,
                        Along(engine, row_root, row_root));
  matrix.squared_length_ = squared_length[0];
  return matrix;
}

absl::StatusOr<TallMatrix> ModularityMatrix::Multiply(
    Engine& engine, Side to, const TallMatrix& x) const {
  WEFT_ASSIGN_OR_RETURN(TallMatrix y, weft::Multiply(engine, graph(), to, x));
  WEFT_ASSIGN_OR_RETURN(const Vector along,
                        Along(engine, roots_[Other(to)], x));
  WEFT_RETURN_IF_ERROR(SubtractOuter(engine, y, roots_[to], along));
  return y;
}

// With B = A - r c' and h = A' r: B' B x = A' A x - h (c' x) - c (h' x - r' r
// c' x).
absl::StatusOr<TallMatrix> ModularityMatrix::MultiplyThereAndBack(
    Engine& engine, const TallMatrix& x) const {
  const TallMatrix& c = roots_[engine.store().column_side()];
  WEFT_ASSIGN_OR_RETURN(TallMatrix y,
                        weft::MultiplyThereAndBack(engine, graph(), x));
  WEFT_ASSIGN_OR_RETURN(const Vector along_c, Along(engine, c, x));
  WEFT_ASSIGN_OR_RETURN(const Vector along_h, Along(engine, image_, x));
  WEFT_RETURN_IF_ERROR(SubtractOuter(engine, y, image_, along_c));
  WEFT_RETURN_IF_ERROR(
      SubtractOuter(engine, y, c, along_h - squared_length_ * along_c));
  return y;
}

}  // namespace weft
