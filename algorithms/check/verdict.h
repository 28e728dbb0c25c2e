// What the user is told of a check.

#ifndef WEFT_ALGORITHMS_CHECK_VERDICT_H_
#define WEFT_ALGORITHMS_CHECK_VERDICT_H_

#include <string>

#include "algorithms/check/trial.h"

namespace weft {

// Under it, a cluster is only one of many ways to cut its part of the graph.
inline constexpr float kLeastStability = 0.5F;

// Whether the clusters may be noise, or the trial found none of them again.
bool IsDoubtful(const Check& check);

// The verdict in plain words, with the score.
std::string Explain(const Check& check, bool is_weighted);

// To follow "may be noise".
inline const char* OrInTheWeights(bool is_weighted) {
  return is_weighted ? " (or lie in the weights alone, which do not count here)"
                     : "";
}

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_VERDICT_H_
