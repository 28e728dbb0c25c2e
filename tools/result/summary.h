// A clustering in brief: as summary.json, and as a table for the terminal.

#ifndef WEFT_TOOLS_RESULT_SUMMARY_H_
#define WEFT_TOOLS_RESULT_SUMMARY_H_

#include <string>
#include <vector>

#include "algorithms/clustering.h"

namespace weft {

inline constexpr const char* kResultFormatName = "weft-result";
inline constexpr int kResultFormatVersion = 1;

// The ids of `Clustering::typical`.
using TypicalIds = std::vector<std::vector<std::string>>;

std::string SummaryJson(const Engine& engine, const ClusterOptions& options,
                        const Clustering& clustering,
                        const TypicalIds& typical);

std::string ClusterTable(const Clustering& clustering, Side side,
                         const TypicalIds& typical);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_SUMMARY_H_
