#ifndef WEFT_TOOLS_LIBRARY_REPORT_SECTIONS_H_
#define WEFT_TOOLS_LIBRARY_REPORT_SECTIONS_H_

// The parts of a report, as HTML. A part is empty if the result has nothing for
// it. Each throws a Summary::exception if the JSON is not as weft wrote it.

#include <string>

#include "tools/library/result/describer.h"
#include "tools/library/result/summary.h"

namespace weft {

struct Subject {
  const Summary& summary;
  const Describer& clusters;
  // What the vertices of the clustered side and of the other are, as HTML.
  std::string members;
  std::string others;
};

// A report lists no more, so that it stays small.
inline constexpr size_t kMostListedClusters = 250;

// A tiny cluster gets no card, and is not on the map.
inline bool IsTiny(uint64_t size, uint64_t largest) {
  return 50 * size <= largest;
}

// clusters.cc
std::string ClustersSection(const Subject& subject);
std::string NestingSection(const Subject& subject);

// map.cc
std::string MapSection(const Subject& subject, const Summary& picture);

// tables.cc
std::string OverviewSection(const Subject& subject);
std::string MethodSection(const Summary& summary);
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
