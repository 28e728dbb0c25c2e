#ifndef WEFT_TESTS_SUPPORT_TABLES_H_
#define WEFT_TESTS_SUPPORT_TABLES_H_

// Reads what weft writes, without its own readers.

#include <map>
#include <sstream>
#include <string>

#include "nlohmann/json.hpp"

namespace weft {

using Json = nlohmann::json;
using LabelMap = std::map<std::string, int>;

// The ids hold no blanks.
inline LabelMap ParseLabels(const std::string& table) {
  std::istringstream lines(table.substr(table.find('\n') + 1));
  LabelMap labels;
  for (std::string id; lines >> id;) lines >> labels[id];
  return labels;
}

// Of the ids that both have.
inline double ShareAlike(const LabelMap& a, const LabelMap& b) {
  double both = 0;
  double alike = 0;
  for (const auto& [id, label] : a) {
    if (!b.contains(id)) continue;
    ++both;
    alike += b.at(id) == label ? 1 : 0;
  }
  return alike / both;
}

}  // namespace weft

#endif  // WEFT_TESTS_SUPPORT_TABLES_H_
