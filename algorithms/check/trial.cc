#include "algorithms/check/trial.h"

#include <cmath>

namespace weft {

absl::StatusOr<Check> CheckOf(const Trial& trial,
                              std::span<const Counterpart> counterparts) {
  Check check = {trial.held_out};
  for (const auto [cluster, stability] : counterparts) {
    check.stability.push_back(cluster == kNoCluster ? NAN : stability);
    float& lift = check.lifts.emplace_back(NAN);
    if (cluster != kNoCluster)
      WEFT_RETURN_IF_ERROR(trial.lifts.Get(cluster, {&lift, 1}));
  }
  return check;
}

}  // namespace weft
