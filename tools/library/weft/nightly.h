// A graph that grows night by night. docs/scheduling.md has the rules.

#ifndef WEFT_NIGHTLY_H_
#define WEFT_NIGHTLY_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "weft/cluster.h"

#pragma GCC visibility push(default)

namespace weft {

struct NightlyRequest {
  std::string directory;  // It holds "inbox".
  NamedOptions reading;   // See OptionSet::kReading.
  // `previous` and `force` do not apply. `max_lost` is 0.5 unless it is set.
  ClusterRequest clustering;
  std::optional<uint64_t> window;  // Cluster only so many of the last batches.
  std::optional<uint64_t> keep;    // Prune all but so many results.
  std::vector<uint64_t> drop_batches;  // Leave these out for good.
};

struct NightlyInfo {
  uint64_t batch = 0;  // The number of the new batch, or 0 if there is none.
  // The names of the delivered files, by what became of them.
  std::vector<std::string> taken;
  std::vector<std::string> repeated;
  std::vector<std::string> rejected;
  std::string held_back;  // If the result was held back, why.
  // The folder and the summary of a newly published result, or empty.
  std::string result;
  std::string summary_json;
  // The published result is out of date, because this or an earlier run held
  // back a newer one.
  bool is_stale = false;
};

// As `weft nightly`. A rejected file and a held-back result are no errors here:
// look at `rejected` and `held_back`.
absl::StatusOr<NightlyInfo> RunNightly(const NightlyRequest& request,
                                       const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_NIGHTLY_H_
