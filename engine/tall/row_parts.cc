#include "engine/tall/row_parts.h"

#include <algorithm>

#include "engine/kernels/dense.h"
#include "engine/kernels/sparse.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// Sums the outer products of pairs of rows, a batch at a time.
class OuterSum {
 public:
  explicit OuterSum(size_t width)
      : width_(width),
        stride_(RoundUp(width, kLanes)),
        x_(kBatch * stride_),
        y_(kBatch * stride_),
        sum_(Matrix::Zero(Eigen::Index(width), Eigen::Index(width))) {}

  void Add(std::span<const float> x, std::span<const float> y) {
    std::ranges::copy(x, &x_[rows_ * stride_]);
    std::ranges::copy(y, &y_[rows_ * stride_]);
    if (++rows_ == kBatch) Flush();
  }
  Matrix Total() {
    if (rows_ > 0) Flush();
    return sum_;
  }

 private:
  static constexpr size_t kBatch = 32;

  void Flush() {
    // The kernel's rows are Eigen's columns.
    Eigen::MatrixXf product(stride_, width_);
    MultiplyDense({width_, std::exchange(rows_, 0), stride_, y_.data(), 1,
                   stride_, x_.data(), stride_, product.data()});
    sum_ += product.topRows(Eigen::Index(width_)).cast<double>();
  }

  size_t width_;
  size_t stride_;
  std::vector<float> x_;
  std::vector<float> y_;
  size_t rows_ = 0;
  Matrix sum_;
};

}  // namespace

absl::StatusOr<std::vector<std::vector<Matrix>>> RowParts::Grams(
    const TallMatrix& x, const TallMatrix& y,
    std::span<const double> shifts) const {
  std::vector<std::vector<Matrix>> grams(count_);
  if (labels_ == nullptr) {
    WEFT_ASSIGN_OR_RETURN(
        grams.front(), weft::Grams(engine_, {x, y, shifts.front()},
                                   {{GramOf::kXx, GramOf::kXz, GramOf::kZz}}));
    return grams;
  }
  std::vector<OuterSum> sums(3 * count_, OuterSum(x.columns()));
  std::vector<float> z(x.columns());
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine_,
      [&](size_t, int32_t part, std::span<const float> of_x,
          std::span<const float> of_y) {
        if (part == kNoCluster) return;
        for (size_t i = 0; i < z.size(); ++i)
          z[i] = of_y[i] - static_cast<float>(shifts[part]) * of_x[i];
        sums[part].Add(of_x, of_x);
        sums[count_ + part].Add(of_x, z);
        sums[2 * count_ + part].Add(z, z);
      },
      *labels_, x, y));
  for (size_t i = 0; i < sums.size(); ++i)
    grams[i % count_].push_back(sums[i].Total());
  return grams;
}

absl::Status RowParts::Times(const TallMatrix& x, TallMatrix& y,
                             std::span<const double> shifts,
                             const std::vector<Matrix>& factors) const {
  if (labels_ == nullptr)
    return TimesInto(engine_, {x, y, shifts.front()}, factors.front(), y);
  using ByRows =
      Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  std::vector<ByRows> narrow;
  size_t width = 1;
  for (const Matrix& factor : factors)
    width = std::max<size_t>(width,
                             narrow.emplace_back(factor.cast<float>()).cols());
  WEFT_ASSIGN_OR_RETURN(TallMatrix product,
                        TallMatrix::Create(engine_, y.rows(), width));
  WEFT_RETURN_IF_ERROR(Map(
      [&](int32_t part, std::span<float> to, std::span<const float> of_x,
          std::span<const float> of_y) {
        const ByRows& factor = narrow[part];
        const auto shift = static_cast<float>(shifts[part]);
        Eigen::Map<Eigen::RowVectorXf> sum(to.data(), factor.cols());
        for (Eigen::Index i = 0; i < factor.rows(); ++i)
          sum += (of_y[i] - shift * of_x[i]) * factor.row(i);
      },
      product, x, std::as_const(y)));
  y = std::move(product);
  return absl::OkStatus();
}

absl::Status RowParts::Orthonormalise(TallMatrix& a) const {
  if (labels_ == nullptr) return weft::Orthonormalise(engine_, a).status();
  std::vector<OuterSum> sums(count_, OuterSum(a.columns()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine_,
      [&](size_t, int32_t part, std::span<const float> row) {
        if (part != kNoCluster) sums[part].Add(row, row);
      },
      *labels_, std::as_const(a)));
  std::vector<Matrix> factors(count_);
  std::ranges::transform(sums, factors.begin(), &OuterSum::Total);
  for (Matrix& factor : factors) {
    if (factor.trace() > 0) factor = OrthonormalisingFactor(factor);
  }
  return Times(a, factors);
}

}  // namespace weft
