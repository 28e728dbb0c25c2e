// Reads the label tables that weft writes, with no guessing.

#ifndef WEFT_IO_LABELS_OWN_TABLE_H_
#define WEFT_IO_LABELS_OWN_TABLE_H_

#include <string_view>

#include "io/process/workspace.h"
#include "io/read/text_reader.h"

namespace weft {

inline constexpr std::string_view kLabelsHeader = "id\tcluster\n";
inline constexpr std::string_view kConfidenceHeader =
    "id\tcluster\tconfidence\n";

inline constexpr std::string_view kSharesHeader = "id\tcluster\tshare\n";

// Whether a text begins with one of those headers.
bool IsOwnTable(const TextSample& sample);

// Each row is an edge from the id to its cluster.
OpenedReader OpenOwnTable(LineStream lines, const ReadOptions& options);

// The third column of such a table, or nothing if it has none.
absl::StatusOr<std::vector<float>> ReadThirdColumn(Workspace& workspace,
                                                   const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_LABELS_OWN_TABLE_H_
