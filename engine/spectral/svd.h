// Truncated singular value decompositions.

#ifndef WEFT_ENGINE_SPECTRAL_SVD_H_
#define WEFT_ENGINE_SPECTRAL_SVD_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/pass/pass.h"
#include "engine/spectral/chebyshev.h"
#include "engine/tall/small_matrix.h"

namespace weft {

// A left x right matrix M that can be multiplied by.
class Operator {
 public:
  virtual ~Operator() = default;
  // As the functions of the same names in engine/pass/pass.h.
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
  // If unset, it iterates until the `leading` vectors have converged. With none
  // of those, it takes kDefaultPowerIterations.
  std::optional<size_t> power_iterations;
  uint64_t seed = 0;
  size_t leading = 0;
  // The column side's IdHashes(), if the caller keeps them for several SVDs.
  const TallVector<uint32_t>* id_hashes = nullptr;

  bool seeks_tolerance() const { return !power_iterations && leading > 0; }
  size_t most_power_iterations() const {
    return power_iterations.value_or(kDefaultPowerIterations);
  }
};

// There are fewer than the rank asked for if the matrix has no more.
struct SingularVectors {
  Vector values;  // Falling.
  TallMatrix vectors;
  Convergence convergence;
};

// The leading singular vectors on one side, by randomized subspace iteration:
// first power iterations, then Chebyshev filters if those were not enough. It
// takes a pass for each iteration and one more, and another for the store's row
// side. The engine keeps a record of how far the `leading` vectors converged.
absl::StatusOr<SingularVectors> TruncatedSvd(Engine& engine,
                                             const Operator& matrix, Side side,
                                             const SvdOptions& options);

// The squares of the leading singular values of each of the `count` parts of
// `graph.within`, and their vectors on the store's column side. No singular
// value may be over 1. See RelativeResidual() for `slack`. All parts share each
// pass.
absl::StatusOr<PartEigenpairs> PartwiseSvd(Engine& engine,
                                           const ScaledGraph& graph,
                                           size_t count,
                                           const SvdOptions& options,
                                           double slack);

// Warns if an SVD of this job has stopped short of the tolerance.
void WarnIfUnconverged(const Engine& engine);

Demand SvdDemand(const Store& store, Side side, const SvdOptions& options);

// The leading left singular vectors of a tall matrix.
absl::StatusOr<TallMatrix> LeftSingularVectors(Engine& engine,
                                               const TallMatrix& x,
                                               size_t count);
// The matrix that takes `x` to those.
absl::StatusOr<Matrix> ToLeftSingularVectors(Engine& engine,
                                             const TallMatrix& x, size_t count);

}  // namespace weft

#endif  // WEFT_ENGINE_SPECTRAL_SVD_H_
