#include "tests/support/oracle.h"

#include "Eigen/SVD"

namespace weft {

using FloatRows =
    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Matrix Adjacency(const Stored& stored) {
  PerSide<std::map<std::string, Eigen::Index>> numbers;
  for (const Side side : kSides) {
    for (const std::string& id : stored.Ids(side))
      numbers[side].emplace(id, numbers[side].size());
  }
  Matrix adjacency =
      Matrix::Zero(std::ssize(numbers.left), std::ssize(numbers.right));
  for (const auto& [ids, weight] : stored.Edges())
    adjacency(numbers.left[ids.first], numbers.right[ids.second]) = weight;
  return adjacency;
}

Matrix Normalised(const Matrix& adjacency) {
  const Vector left = adjacency.rowwise().sum().array().rsqrt();
  const Vector right = adjacency.colwise().sum().array().rsqrt();
  return left.asDiagonal() * adjacency * right.asDiagonal();
}

DenseSvd ExactSvd(const Matrix& matrix) {
  const Eigen::JacobiSVD<Matrix> svd(matrix,
                                     Eigen::ComputeThinU | Eigen::ComputeThinV);
  return {svd.singularValues(), {svd.matrixU(), svd.matrixV()}};
}

Matrix RandomMatrix(Random& random, size_t rows, size_t columns) {
  Matrix matrix(rows, columns);
  for (double& value : matrix.reshaped())
    value = static_cast<float>(2 * random.Uniform() - 1);
  return matrix;
}

TallMatrix ToTall(Engine& engine, const Matrix& matrix) {
  TallMatrix tall =
      Must(TallMatrix::Create(engine, matrix.rows(), matrix.cols()));
  const FloatRows rows = matrix.cast<float>();
  Must(tall.Write({0, tall.rows()}, {0, tall.row_bytes()}, rows.data(),
                  tall.row_bytes()));
  return tall;
}

Matrix ToDense(const TallMatrix& tall) {
  FloatRows rows(tall.rows(), tall.columns());
  Must(tall.Read({0, tall.rows()}, {0, tall.row_bytes()}, rows.data(),
                 tall.row_bytes()));
  return rows.cast<double>();
}

std::vector<int32_t> ToVector(const Labels& labels) {
  std::vector<int32_t> values(labels.rows());
  Must(labels.Get(0, values));
  return values;
}

Engine MakeEngine(const Stored& stored, size_t width) {
  return Must(Engine::Create(
      *stored.workspace, stored.store,
      Must(MakePlan(*stored.workspace, stored.store, {width, width}))));
}

}  // namespace weft
