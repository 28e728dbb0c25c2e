// How close an iterative eigensolver has come.

#ifndef WEFT_ENGINE_SPECTRAL_CONVERGENCE_H_
#define WEFT_ENGINE_SPECTRAL_CONVERGENCE_H_

#include <cstddef>
#include <cstdint>

namespace weft {

// An eigenvector x of B has the residual |B x - theta x|. Over the smaller of
// theta and the spread of the block's eigenvalues, that is roughly the share of
// x that lies outside the block. A vector has converged when this is under the
// tolerance.
inline constexpr double kResidualTolerance = 0.05;

// Without --power-iterations, a solver stops after so many.
inline constexpr size_t kMostIterations = 150;

struct Convergence {
  bool reached() const { return residual <= kResidualTolerance; }

  uint64_t iterations = 0;  // Products with B, after the first.
  double residual = 0;      // The worst of the vectors that matter.
};

}  // namespace weft

#endif  // WEFT_ENGINE_SPECTRAL_CONVERGENCE_H_
