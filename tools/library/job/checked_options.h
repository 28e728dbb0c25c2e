// From a request, which holds text, to the options that a method reads.

#ifndef WEFT_TOOLS_LIBRARY_JOB_CHECKED_OPTIONS_H_
#define WEFT_TOOLS_LIBRARY_JOB_CHECKED_OPTIONS_H_

#include <map>
#include <string>
#include <vector>

#include "tools/library/job/cluster_job.h"

namespace weft {

inline constexpr const char* kResolutionName = "resolution";

std::map<std::string, std::string> TextsOf(const NamedOptions& options);

// What the method is asked for, at each of the job's resolutions. Fails if the
// job makes no sense on any graph. A k that is still to be chosen is 1.
absl::StatusOr<std::vector<ClusterOptions>> CheckedOptions(
    const ClusterJob& job);

// The job's values of k, or else that of `options`.
std::vector<size_t> KsOf(const ClusterJob& job, const ClusterOptions& options);

absl::Status CheckTop(uint64_t top);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_CHECKED_OPTIONS_H_
