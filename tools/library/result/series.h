// A directory with a result for each of several k, and a table of their scores.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_
#define WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_

#include <cstddef>
#include <string>

#include "algorithms/run/cluster.h"

namespace weft {

inline constexpr const char* kScoresFile = "scores.tsv";
inline constexpr const char* kScoresHeader =
    "k\tclusters\tmodularity\tsmallest\tmedian\tlargest\tunlabelled\n";

// The folder of the result for `k`.
std::string SeriesFolder(size_t k);

// A line of the table. `run` has a description.
std::string ScoresLine(const Store& store, Side side, size_t k,
                       const ClusterRun& run);

// Whether `path` holds such a table and results, and nothing else.
absl::StatusOr<bool> IsSeriesDirectory(const std::string& path);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_
