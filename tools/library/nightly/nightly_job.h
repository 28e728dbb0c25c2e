// One night: takes in what was delivered, builds the graph, clusters it and
// publishes the result.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_NIGHTLY_JOB_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_NIGHTLY_JOB_H_

#include <cstdint>
#include <optional>
#include <string>

#include "tools/library/job/cluster_job.h"
#include "tools/library/nightly/intake.h"

namespace weft {

struct NightlyJob {
  NightlyFolders folders;
  ReadingFlags reading;
  ClusterRequest clustering;  // The night sets the earlier result.
  std::optional<uint64_t> window;
  std::optional<uint64_t> keep;
  std::vector<uint64_t> dropped_batches;
};

struct NightlyOutcome {
  Intake intake;
  std::string held_back;  // The reason, if it was.
  bool is_stale = false;  // This or an earlier run held it back.
  // Empty unless a result was published.
  std::string result;
  std::string summary;
};

absl::StatusOr<NightlyOutcome> RunNightlyJob(Workspace& workspace,
                                             NightlyJob job);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_NIGHTLY_JOB_H_
