#include "engine/tall/dense.h"

#include <cmath>

#include "engine/kernels/dense.h"
#include "engine/kernels/sparse.h"
#include "engine/tall/chunks.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

// Where a chunk's room has the rows of x, of y and of y - shift x.
class ShiftedRows {
 public:
  ShiftedRows(const ShiftedBlock& block, RoomLayout& layout)
      : block_(block),
        x_(layout.Add(&block.x == &block.y ? 0
                                           : kChunkRows * block.x.row_bytes())),
        y_(layout.Add(kChunkRows * block.y.row_bytes())) {}

  // Calls `before_shift(x, y)`, and then returns the rows of x and of z.
  template <typename Visit>
  absl::StatusOr<std::pair<const float*, const float*>> Borrow(
      Range rows, char* room, Visit before_shift) const {
    WEFT_ASSIGN_OR_RETURN(void* of_y, block_.y.Borrow(rows, room + y_));
    WEFT_ASSIGN_OR_RETURN(
        const void* of_x,
        &block_.x == &block_.y ? of_y : block_.x.Borrow(rows, room + x_));
    const auto* const x = static_cast<const float*>(of_x);
    const auto* const y = static_cast<const float*>(of_y);
    before_shift(x, y);
    if (block_.shift == 0) return std::pair(x, y);
    auto* const z = reinterpret_cast<float*>(room + y_);
    const auto shift = static_cast<float>(block_.shift);
    for (size_t i = 0, end = rows.size() * block_.y.columns(); i < end; ++i)
      z[i] = y[i] - shift * x[i];
    return std::pair(x, z);
  }

 private:
  const ShiftedBlock& block_;
  size_t x_;
  size_t y_;
};

}  // namespace

absl::StatusOr<std::vector<Matrix>> Grams(Engine& engine,
                                          const ShiftedBlock& block,
                                          std::span<const GramOf> wanted) {
  const size_t order = block.y.columns();
  const size_t stride = RoundUp(order, kLanes);
  RoomLayout layout;
  const ShiftedRows shifted(block, layout);
  std::vector<size_t> products(wanted.size());
  for (size_t& product : products)
    product = layout.Add(order * stride * sizeof(float));

  // The kernel fills the upper triangle by rows, which is Eigen's lower by
  // columns.
  std::vector<Matrix> grams(wanted.size(),
                            Matrix::Zero(Index(order), Index(order)));
  WEFT_RETURN_IF_ERROR(ForEachChunk(
      engine, {0, block.y.rows()}, layout.bytes(),
      [&](Range rows, char* room) {
        const auto multiply = [&](GramOf which, const float* left,
                                  const float* right) {
          const size_t i = std::ranges::find(wanted, which) - wanted.begin();
          if (i == wanted.size()) return;
          MultiplyDense({order, rows.size(), stride, left, 1, order, right,
                         order, reinterpret_cast<float*>(room + products[i]),
                         /*upper_only=*/true});
        };
        WEFT_ASSIGN_OR_RETURN(
            const auto both,
            shifted.Borrow(rows, room, [&](const float* x, const float* y) {
              multiply(GramOf::kXy, x, y);
              multiply(GramOf::kYy, y, y);
            }));
        const auto [x, z] = both;
        multiply(GramOf::kXx, x, x);
        multiply(GramOf::kXz, x, z);
        multiply(GramOf::kZz, z, z);
        return absl::OkStatus();
      },
      [&](Range /*rows*/, const char* room) {
        for (size_t g = 0; g < grams.size(); ++g) {
          const auto* const part =
              reinterpret_cast<const float*>(room + products[g]);
          for (size_t i = 0; i < order; ++i) {
            for (size_t j = i; j < order; ++j)
              grams[g].data()[i * order + j] += part[i * stride + j];
          }
        }
        return absl::OkStatus();
      }));
  for (Matrix& gram : grams)
    gram = Matrix(gram.selfadjointView<Eigen::Lower>());
  return grams;
}

absl::StatusOr<Matrix> Gram(Engine& engine, const TallMatrix& a,
                            const TallMatrix& b) {
  WEFT_ASSIGN_OR_RETURN(std::vector<Matrix> grams,
                        Grams(engine, {a, b}, {{GramOf::kXy}}));
  return std::move(grams.front());
}

absl::Status TimesInto(Engine& engine, const ShiftedBlock& block,
                       const Matrix& m, TallMatrix& result) {
  if (result.columns() != static_cast<size_t>(m.cols()) ||
      result.rows() != block.y.rows()) {
    WEFT_ASSIGN_OR_RETURN(TallMatrix fresh,
                          TallMatrix::Create(engine, block.y.rows(), m.cols()));
    WEFT_RETURN_IF_ERROR(TimesInto(engine, block, m, fresh));
    result = std::move(fresh);
    return absl::OkStatus();
  }
  const PackedMatrix packed(m);
  RoomLayout layout;
  const ShiftedRows shifted(block, layout);
  const size_t output =
      layout.Add(kChunkRows * packed.stride() * sizeof(float));
  return ForEachChunk(
      engine, {0, result.rows()}, layout.bytes(), [&](Range rows, char* room) {
        WEFT_ASSIGN_OR_RETURN(
            const auto both,
            shifted.Borrow(rows, room, [](const float*, const float*) {}));
        packed.LeftMultiply(both.second, rows.size(), block.y.columns(),
                            reinterpret_cast<float*>(room + output));
        return result.Write(rows, {0, result.row_bytes()}, room + output,
                            packed.stride() * sizeof(float));
      });
}

absl::StatusOr<TallMatrix> Times(Engine& engine, const TallMatrix& a,
                                 const Matrix& m) {
  TallMatrix result;
  WEFT_RETURN_IF_ERROR(TimesInto(engine, {a, a}, m, result));
  return result;
}

absl::Status TimesInPlace(Engine& engine, TallMatrix& a, const Matrix& m) {
  return TimesInto(engine, {a, a}, m, a);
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

absl::Status CopyPanels(Engine& engine, const TallMatrix& from, Range columns,
                        TallMatrix& to, size_t first) {
  const size_t bytes = columns.size() * sizeof(float);
  return ForEachChunk(
      engine, {0, from.rows()}, kChunkRows * bytes,
      [&](Range rows, char* room) {
        WEFT_RETURN_IF_ERROR(from.Read(
            rows, {columns.begin * sizeof(float), columns.end * sizeof(float)},
            room, bytes));
        return to.Write(rows,
                        {first * sizeof(float), first * sizeof(float) + bytes},
                        room, bytes);
      });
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
  WEFT_RETURN_IF_ERROR(ReduceRows(
      engine, Vector(sums),
      [](Vector& part, std::span<const float> row) {
        part += AsVector(row).cast<double>();
      },
      [&](const Vector& part) { sums += part; }, a));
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
