// Turns a vertex's lead (algorithms/describe/confidence.h) into the chance that
// a trial keeps it in its cluster. The log-odds of that are a line in the lead,
// plus an offset for each cluster.

#ifndef WEFT_ALGORITHMS_CHECK_CALIBRATION_H_
#define WEFT_ALGORITHMS_CHECK_CALIBRATION_H_

#include <span>

#include "algorithms/check/trial.h"

namespace weft {

// By the line that fits real graphs on average. A vertex in no cluster gets 0.
absl::Status ToUsualConfidence(Engine& engine, const Labels& labels,
                               TallVector<float>& leads);

// By the line and the offsets that fit the labels `in_trial`.
absl::Status ToFittedConfidence(Engine& engine, const Labels& labels,
                                const Labels& in_trial,
                                std::span<const Counterpart> counterparts,
                                TallVector<float>& leads);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_CALIBRATION_H_
