// Truncated singular value decompositions.

#ifndef WEFT_ENGINE_SVD_H_
#define WEFT_ENGINE_SVD_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/pass.h"
#include "engine/small_matrix.h"

namespace weft {

// A left x right matrix M that can be multiplied by.
class Operator {
 public:
  virtual ~Operator() = default;
  // As the functions of the same names in engine/pass.h.
  virtual absl::StatusOr<TallMatrix> Multiply(Engine& engine, Side to,
                                              const TallMatrix& x) const = 0;
  virtual absl::StatusOr<TallMatrix> MultiplyThereAndBack(
      Engine& engine, const TallMatrix& x) const = 0;
};

class GraphOperator final : public Operator {
 public:
  explicit GraphOperator(ScaledGraph graph) : graph_(std::move(graph)) {}

  absl::StatusOr<TallMatrix> Multiply(Engine& engine, Side to,
                                      const TallMatrix& x) const override {
    return weft::Multiply(engine, graph_, to, x);
  }
  absl::StatusOr<TallMatrix> MultiplyThereAndBack(
      Engine& engine, const TallMatrix& x) const override {
    return weft::MultiplyThereAndBack(engine, graph_, x);
  }

 private:
  ScaledGraph graph_;
};

inline constexpr size_t kDefaultPowerIterations = 5;

struct SvdOptions {
  size_t rank = 0;
  // If unset, kDefaultPowerIterations, or fewer once the `leading` vectors have
  // converged.
  std::optional<size_t> power_iterations;
  uint64_t seed = 0;
  size_t leading = 0;
  // What ColumnIdHashes() returns, if the caller keeps it for several SVDs.
  const TallVector<uint32_t>* id_hashes = nullptr;

  size_t most_iterations() const {
    return power_iterations.value_or(kDefaultPowerIterations);
  }
};

// A hash of each id on the store's column side. They seed the SVD's start.
absl::StatusOr<TallVector<uint32_t>> ColumnIdHashes(Engine& engine);

// There are fewer than the rank asked for if the matrix has no more.
struct SingularVectors {
  Vector values;  // Falling.
  TallMatrix vectors;
};

// The leading singular vectors on one side, by randomized subspace iteration.
// It takes `power_iterations` + 1 passes, and one more for the store's row
// side.
absl::StatusOr<SingularVectors> TruncatedSvd(Engine& engine,
                                             const Operator& matrix, Side side,
                                             const SvdOptions& options);

Demand SvdDemand(const Store& store, Side side, const SvdOptions& options);

// The leading left singular vectors of a tall matrix.
absl::StatusOr<TallMatrix> LeftSingularVectors(Engine& engine,
                                               const TallMatrix& x,
                                               size_t count);
// The matrix that takes `x` to those.
absl::StatusOr<Matrix> ToLeftSingularVectors(Engine& engine,
                                             const TallMatrix& x, size_t count);

}  // namespace weft

#endif  // WEFT_ENGINE_SVD_H_
