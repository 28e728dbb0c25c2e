// A cluster's description, for people, programs and spreadsheets.

#ifndef WEFT_TOOLS_CLI_DESCRIPTIONS_H_
#define WEFT_TOOLS_CLI_DESCRIPTIONS_H_

#include <string>

#include "weft/describe.h"

namespace weft {

// A paragraph.
std::string DescriptionText(const ClusterDescription& about);

// An object on one line. A lift that is infinite is null.
std::string DescriptionJson(const ClusterDescription& about);

inline constexpr const char* kDescriptionHeader =
    "cluster,name,size,share,other_size,stability,held_out_lift,parent,"
    "characteristic,typical,nearest\n";
// A line under that header, in which no text can be taken for a formula.
std::string DescriptionCsv(const ClusterDescription& about);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_DESCRIPTIONS_H_
