#ifndef WEFT_TOOLS_RESULT_SUMMARY_H_
#define WEFT_TOOLS_RESULT_SUMMARY_H_

// A clustering in brief: as summary.json, and as a table for the terminal.

#include <string>
#include <vector>

#include "nlohmann/json.hpp"

#include "algorithms/clustering.h"

namespace weft {

inline constexpr const char* kResultFormatName = "weft-result";
inline constexpr uint64_t kResultFormatVersion = 1;

using Summary = nlohmann::ordered_json;

// The ids of one side of `Clustering::typical`.
using TypicalIds = std::vector<std::vector<std::string>>;

Summary Summarise(const Engine& engine, const ClusterOptions& options,
                  const Clustering& clustering,
                  const PerSide<TypicalIds>& typical);
Summary ToJson(const std::vector<Clustering::Parameter>& parameters);
std::string ToText(const Summary& summary);
std::string ClusterTable(const Summary& summary);

// Fails if the file at `path` is of a later version than `known`.
absl::Status CheckFormatVersion(const std::string& path, uint64_t version,
                                uint64_t known);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_SUMMARY_H_
