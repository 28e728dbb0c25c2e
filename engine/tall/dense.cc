#include "engine/tall/dense.h"

#include <cmath>

#include "engine/kernels/dense.h"
#include "engine/kernels/sparse.h"
#include "engine/tall/chunks.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

absl::Status TimesInto(Engine& engine, const TallMatrix& a, const Matrix& m,
                       TallMatrix& result) {
  const PackedMatrix packed(m);
  RoomLayout layout;
  const size_t input = layout.Add(kChunkRows * a.row_bytes());
  const size_t output =
      layout.Add(kChunkRows * packed.stride() * sizeof(float));
  return ForEachChunk(
      engine, {0, a.rows()}, layout.bytes(), [&](Range rows, char* room) {
        WEFT_ASSIGN_OR_RETURN(const void* in, a.Borrow(rows, room + input));
        packed.LeftMultiply(static_cast<const float*>(in), rows.size(),
                            a.columns(),
                            reinterpret_cast<float*>(room + output));
        return result.Write(rows, {0, result.row_bytes()}, room + output,
                            packed.stride() * sizeof(float));
      });
}

}  // namespace

absl::StatusOr<Matrix> Gram(Engine& engine, const TallMatrix& a,
                            const TallMatrix& b) {
  const size_t order = a.columns();
  const size_t stride = RoundUp(order, kLanes);
  RoomLayout layout;
  const size_t a_rows = layout.Add(kChunkRows * a.row_bytes());
  const size_t b_rows = layout.Add(&a == &b ? 0 : kChunkRows * b.row_bytes());
  const size_t product = layout.Add(order * stride * sizeof(float));

  // The kernel fills the upper triangle by rows, which is Eigen's lower by
  // columns.
  Matrix lower = Matrix::Zero(Index(order), Index(order));
  WEFT_RETURN_IF_ERROR(ForEachChunk(
      engine, {0, a.rows()}, layout.bytes(),
      [&](Range rows, char* room) {
        WEFT_ASSIGN_OR_RETURN(void* left, a.Borrow(rows, room + a_rows));
        WEFT_ASSIGN_OR_RETURN(const void* right,
                              &a == &b ? left : b.Borrow(rows, room + b_rows));
        MultiplyDense(
            {order, rows.size(), stride, static_cast<const float*>(left), 1,
             order, static_cast<const float*>(right), order,
             reinterpret_cast<float*>(room + product), /*upper_only=*/true});
        return absl::OkStatus();
      },
      [&](Range /*rows*/, const char* room) {
        const auto* const part = reinterpret_cast<const float*>(room + product);
        for (size_t i = 0; i < order; ++i) {
          for (size_t j = i; j < order; ++j)
            lower.data()[i * order + j] += part[i * stride + j];
        }
        return absl::OkStatus();
      }));
  return Matrix(lower.selfadjointView<Eigen::Lower>());
}

absl::StatusOr<TallMatrix> Times(Engine& engine, const TallMatrix& a,
                                 const Matrix& m) {
  WEFT_ASSIGN_OR_RETURN(TallMatrix result,
                        TallMatrix::Create(engine, a.rows(), m.cols()));
  WEFT_RETURN_IF_ERROR(TimesInto(engine, a, m, result));
  return result;
}

absl::Status TimesInPlace(Engine& engine, TallMatrix& a, const Matrix& m) {
  return TimesInto(engine, a, m, a);
}

absl::Status AddMultiple(Engine& engine, TallMatrix& a, double factor,
                         const TallMatrix& b) {
  if (factor == 0) return absl::OkStatus();
  return MapRows(
      engine,
      [step = static_cast<float>(factor)](size_t, std::span<float> to,
                                          std::span<const float> from) {
        for (size_t i = 0; i < to.size(); ++i) to[i] += step * from[i];
      },
      a, b);
}

absl::StatusOr<Matrix> Orthonormalise(Engine& engine, TallMatrix& a) {
  WEFT_ASSIGN_OR_RETURN(const Matrix gram, Gram(engine, a));
  Matrix factor = OrthonormalisingFactor(gram);
  WEFT_RETURN_IF_ERROR(TimesInPlace(engine, a, factor));
  return factor;
}

absl::StatusOr<TallMatrix> LeadingColumns(Engine& engine, const TallMatrix& a,
                                          size_t count) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix result,
      TallMatrix::Create(engine, a.rows(), std::min(count, a.columns())));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, std::span<float> to, std::span<const float> from) {
        std::copy_n(from.begin(), to.size(), to.begin());
      },
      result, a));
  return result;
}

absl::StatusOr<TallMatrix> SideBySide(Engine& engine, const TallMatrix& a,
                                      const TallMatrix& b) {
  if (a.columns() == 0) return LeadingColumns(engine, b, b.columns());
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix result,
      TallMatrix::Create(engine, b.rows(), a.columns() + b.columns()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, std::span<float> to, std::span<const float> first,
         std::span<const float> second) {
        std::ranges::copy(second, std::ranges::copy(first, to.begin()).out);
      },
      result, a, b));
  return result;
}

absl::StatusOr<Vector> ColumnSums(Engine& engine, const TallMatrix& a) {
  Vector sums = Vector::Zero(Index(a.columns()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> row) {
        sums += AsVector(row).cast<double>();
      },
      a));
  return sums;
}

absl::Status NormaliseRows(Engine& engine, TallMatrix& a) {
  return MapRows(
      engine,
      [](size_t /*row*/, std::span<float> values) {
        Eigen::Map<Eigen::VectorXf> row(values.data(), std::ssize(values));
        const float squares = row.squaredNorm();
        if (squares > 1e-20F && squares < 1e20F) {
          row *= 1 / std::sqrt(squares);
        } else if (const double length = row.cast<double>().norm();
                   length > 0) {
          row = (row.cast<double>() / length).cast<float>();
        }
      },
      a);
}

absl::StatusOr<Vector> RowOf(const TallMatrix& a, size_t row) {
  Eigen::VectorXf values(a.columns());
  WEFT_RETURN_IF_ERROR(
      a.Read({row, row + 1}, {0, a.row_bytes()}, values.data(), a.row_bytes()));
  return Vector(values.cast<double>());
}

PackedMatrix::PackedMatrix(const Matrix& m)
    : depth_(m.rows()),
      stride_(RoundUp(m.cols(), kLanes)),
      values_(depth_ * stride_) {
  for (Index i = 0; i < m.rows(); ++i) {
    for (Index j = 0; j < m.cols(); ++j)
      values_[i * stride_ + j] = static_cast<float>(m(i, j));
  }
}

void PackedMatrix::LeftMultiply(const float* a, size_t rows, size_t a_stride,
                                float* out) const {
  MultiplyDense(
      {rows, depth_, stride_, a, a_stride, 1, values_.data(), stride_, out});
}

}  // namespace weft
