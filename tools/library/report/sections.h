#ifndef WEFT_TOOLS_LIBRARY_REPORT_SECTIONS_H_
#define WEFT_TOOLS_LIBRARY_REPORT_SECTIONS_H_

// The parts of a report, as HTML. A part is empty if the result has nothing for
// it. Each throws a Summary::exception if the JSON is not as weft wrote it.

#include <map>
#include <string>

#include "tools/library/result/summary.h"

namespace weft {

// From id to name.
using Names = std::map<std::string, std::string>;

// A report lists no more, so that it stays small.
inline constexpr size_t kMostListedClusters = 250;

// tables.cc
std::string OverviewSection(const Summary& summary);
std::string ClustersSection(const Summary& summary,
                            const PerSide<Names>& names);
std::string SizesSection(const Summary& summary);
std::string LevelsSection(const Summary& summary);
std::string ChangesSection(const Summary& summary);
std::string CostsSection(const Summary& summary);

// charts.cc
std::string MatrixSection(const Summary& picture);
std::string FlowsSection(const Summary& picture);
std::string SweepSection(const Summary& summary);
std::string ChoiceSection(const Summary& summary);
std::string TreeSection(const Summary& summary);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_REPORT_SECTIONS_H_
