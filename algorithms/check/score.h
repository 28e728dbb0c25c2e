// Scores a trial on its held-out edges, against a shuffle of the graph that
// keeps every degree.

#ifndef WEFT_ALGORITHMS_CHECK_SCORE_H_
#define WEFT_ALGORITHMS_CHECK_SCORE_H_

#include "algorithms/check/trial.h"

namespace weft {

// Sets the trial's `held_out` and `lifts`. Its largest clusters come first, and
// `held_out` is a view with the counts of the whole graph. One pass.
absl::Status ScoreTrial(Workspace& workspace, const Store& held_out,
                        Trial& trial);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_SCORE_H_
