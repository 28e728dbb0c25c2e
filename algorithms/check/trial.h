// A trial clusters nine tenths of the edges, and is scored on the others. Edges
// that no clustering has seen cannot flatter it, as its own do.

#ifndef WEFT_ALGORITHMS_CHECK_TRIAL_H_
#define WEFT_ALGORITHMS_CHECK_TRIAL_H_

#include <cstdint>
#include <span>

#include "algorithms/labels/counterparts.h"
#include "engine/tall/tall.h"

namespace weft {

enum class Verdict : uint8_t { kTooSmall, kNone, kStructure };

// As the summary has it.
inline const char* VerdictName(Verdict verdict) {
  return verdict == Verdict::kStructure ? "structure"
         : verdict == Verdict::kNone    ? "none"
                                        : "too_small";
}

// Under so many held-out edges, the error is as large as a real graph's score.
inline constexpr uint64_t kFewestHeldOutEdges = 100;

// Of the held-out edges whose ends both have a label. Weights do not count.
struct HeldOutScore {
  Verdict verdict = Verdict::kTooSmall;
  // The share that lies inside clusters, less the share that chance puts there.
  double score = 0;
  double error = 0;  // The standard error.
  uint64_t edges = 0;
};

// Its arrays are in scratch space, and have no rows if there was no run.
struct Trial {
  size_t k = 0;
  PerSide<Labels> labels;
  HeldOutScore held_out;
  // For each cluster: its held-out edges over those that chance would give it,
  // or NaN if that is 0.
  TallVector<float> lifts;
};

// What a summary says of a trial.
struct Check {
  HeldOutScore held_out;
  // For the first clusters, by their final numbers. Either may be NaN.
  std::vector<float> stability;
  std::vector<float> lifts;  // Those of their counterparts.
};

absl::StatusOr<Check> CheckOf(const Trial& trial,
                              std::span<const Counterpart> counterparts);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_TRIAL_H_
