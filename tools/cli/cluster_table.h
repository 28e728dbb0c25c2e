// A result in brief, for the terminal.

#ifndef WEFT_TOOLS_CLI_CLUSTER_TABLE_H_
#define WEFT_TOOLS_CLI_CLUSTER_TABLE_H_

#include <string>

#include "tools/cli/console.h"

namespace weft {

// The largest clusters of a summary, with their sizes and characteristic
// vertices.
std::string ClusterTable(const std::string& summary_json);

// The scores of several k, in aligned columns.
std::string ScoresTable(const std::string& scores_tsv);

// Shows the table of a result that was written to `directory`, and records its
// figures.
void TellOfResult(Console& console, const std::string& directory,
                  const std::string& summary_json);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_CLUSTER_TABLE_H_
