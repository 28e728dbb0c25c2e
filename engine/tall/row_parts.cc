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

absl::StatusOr<std::vector<Matrix>> RowParts::Gram(const TallMatrix& a,
                                                   const TallMatrix& b) const {
  std::vector<Matrix> grams(count_);
  if (labels_ == nullptr) {
    WEFT_ASSIGN_OR_RETURN(grams.front(), weft::Gram(engine_, a, b));
    return grams;
  }
  std::vector<OuterSum> sums(count_, OuterSum(a.columns()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine_,
      [&](size_t, int32_t part, std::span<const float> x,
          std::span<const float> y) {
        if (part != kNoCluster) sums[part].Add(x, y);
      },
      *labels_, a, b));
  std::ranges::transform(sums, grams.begin(), &OuterSum::Total);
  return grams;
}

absl::StatusOr<TallMatrix> RowParts::Times(
    const TallMatrix& a, const std::vector<Matrix>& factors) const {
  if (labels_ == nullptr) return weft::Times(engine_, a, factors.front());
  using ByRows =
      Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  std::vector<ByRows> narrow;
  size_t width = 1;
  for (const Matrix& factor : factors)
    width = std::max<size_t>(width,
                             narrow.emplace_back(factor.cast<float>()).cols());
  WEFT_ASSIGN_OR_RETURN(TallMatrix product,
                        TallMatrix::Create(engine_, a.rows(), width));
  WEFT_RETURN_IF_ERROR(Map(
      [&](int32_t part, std::span<float> to, std::span<const float> x) {
        const ByRows& factor = narrow[part];
        Eigen::Map<Eigen::RowVectorXf> sum(to.data(), factor.cols());
        for (Eigen::Index i = 0; i < factor.rows(); ++i)
          sum += x[i] * factor.row(i);
      },
      product, a));
  return product;
}

absl::Status RowParts::Orthonormalise(TallMatrix& a) const {
  if (labels_ == nullptr) return weft::Orthonormalise(engine_, a).status();
  WEFT_ASSIGN_OR_RETURN(std::vector<Matrix> factors, Gram(a, a));
  for (Matrix& factor : factors) {
    if (factor.trace() > 0) factor = OrthonormalisingFactor(factor);
  }
  WEFT_ASSIGN_OR_RETURN(a, Times(a, factors));
  return absl::OkStatus();
}

}  // namespace weft
