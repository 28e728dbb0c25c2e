// Dense double-precision copies, to check the engine against.

#ifndef WEFT_TESTS_SUPPORT_ORACLE_H_
#define WEFT_TESTS_SUPPORT_ORACLE_H_

#include <vector>

#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"
#include "tests/support/graphs.h"

namespace weft {

// The left x right matrix, in the store's numbering.
Matrix Adjacency(const Stored& stored);
// D^-1/2 A D^-1/2
Matrix Normalised(const Matrix& adjacency);

struct DenseSvd {
  Vector values;
  PerSide<Matrix> vectors;
};
DenseSvd ExactSvd(const Matrix& matrix);

Matrix RandomMatrix(Random& random, size_t rows, size_t columns);
TallMatrix ToTall(Engine& engine, const Matrix& matrix);
Matrix ToDense(const TallMatrix& tall);
std::vector<int32_t> ToVector(const Labels& labels);

// An engine for matrices of up to `width` columns, with the plan that the
// budget gives.
Engine MakeEngine(const Stored& stored, size_t width);

}  // namespace weft

#endif  // WEFT_TESTS_SUPPORT_ORACLE_H_
