// Eigenvectors whose eigenvalues lie too close together for power iteration.

#ifndef WEFT_ENGINE_SPECTRAL_CHEBYSHEV_H_
#define WEFT_ENGINE_SPECTRAL_CHEBYSHEV_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"

#include "engine/spectral/convergence.h"
#include "engine/tall/row_parts.h"
#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"

namespace weft {

// B x, for a positive semidefinite B.
using SymmetricProduct =
    absl::FunctionRef<absl::StatusOr<TallMatrix>(const TallMatrix& x)>;

struct FilterOptions {
  size_t rank = 0;               // The vectors to return.
  size_t leading = 0;            // The vectors that must converge.
  size_t iterations_so_far = 0;  // They count towards kMostIterations.
  // A bound on the eigenvalues, if the block has not yet come near the largest.
  double largest = 0;
  // If set, it takes so many iterations of degree 1, converged or not.
  std::optional<size_t> iterations;
  // See RelativeResidual().
  double slack = 1;
};

// There are fewer than the rank asked for if B has no more.
struct TallEigenpairs {
  Vector values;  // Falling.
  TallMatrix vectors;
  Convergence convergence;
};

// The same for each part of the rows.
struct PartEigenpairs {
  std::vector<Vector> values;
  TallMatrix vectors;
  Convergence convergence;  // The worst.
};

// Chebyshev-filtered subspace iteration (Zhou et al. 2006) from the orthonormal
// block `x`, which should be wider than the rank. It holds three such blocks.
absl::StatusOr<TallEigenpairs> FilteredEigenpairs(Engine& engine,
                                                  SymmetricProduct product,
                                                  TallMatrix x,
                                                  const FilterOptions& options);

// For a B that connects no two parts. Their vectors share the block, and so
// each product serves them all.
absl::StatusOr<PartEigenpairs> FilteredEigenpairs(const RowParts& parts,
                                                  SymmetricProduct product,
                                                  TallMatrix x,
                                                  const FilterOptions& options);

}  // namespace weft

#endif  // WEFT_ENGINE_SPECTRAL_CHEBYSHEV_H_
