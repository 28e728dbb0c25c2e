// Ways for a pass to see the weights.

#ifndef WEFT_ENGINE_PASS_REWEIGH_H_
#define WEFT_ENGINE_PASS_REWEIGH_H_

#include "engine/engine.h"
#include "io/store/block_reader.h"

namespace weft {

// As plain data, which a model can keep.
struct Weighting {
  enum class Kind : uint32_t {
    kPlain = 0,
    kBinary = 1,  // Every edge weighs 1.
    kDamped = 2,  // log2(1 + weight / unit)
  };
  Kind kind = Kind::kPlain;
  float unit = 1;
};

Reweigh ReweighBy(Weighting weighting);

inline Reweigh Binary() { return ReweighBy({Weighting::Kind::kBinary}); }

// No edge weighs more than `most`.
Reweigh Trimmed(double most);

// The unit is the median weight of an even sample. A damped view is left plain.
absl::StatusOr<Weighting> Damped(const Store& store);
inline absl::StatusOr<Weighting> Damped(Engine& engine) {
  return Damped(engine.store());
}

// An estimate of the weights' mean square over their squared mean. Where a few
// heavy edges hold much of the weight, a sample must be so many times larger.
// It reads a few blocks, in the memory that a plan keeps for its passes.
absl::StatusOr<double> WeightSkew(const Store& store);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_REWEIGH_H_
