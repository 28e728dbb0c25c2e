#ifndef WEFT_ALGORITHMS_BRIM_MODULARITY_MATRIX_H_
#define WEFT_ALGORITHMS_BRIM_MODULARITY_MATRIX_H_

#include "engine/spectral/svd.h"

namespace weft {

// A multiple of Barber's B = A - d transpose(g) / m, where d and g are the
// degrees of the two sides. It is dense, so it is applied as the graph and a
// correction of low rank.
class ModularityMatrix final : public Operator {
 public:
  // Vertices labelled kNoCluster in `members` are left out. One pass.
  static absl::StatusOr<ModularityMatrix> Create(
      Engine& engine, const PerSide<Labels>& members);

  absl::StatusOr<TallMatrix> Multiply(Engine& engine, Side to,
                                      const TallMatrix& x) const override;
  absl::StatusOr<TallMatrix> MultiplyThereAndBack(
      Engine& engine, const TallMatrix& x) const override;

 private:
  ScaledGraph graph() const { return {{&scales_.left, &scales_.right}}; }

  // With these, the multiple is graph() - roots_.left *
  // transpose(roots_.right).
  PerSide<TallVector<float>> scales_;
  PerSide<TallMatrix> roots_;
  // graph() times the row side's root, and that root's squared length.
  TallMatrix image_;
  double squared_length_ = 0;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_BRIM_MODULARITY_MATRIX_H_
