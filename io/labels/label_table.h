// Tables of an id and a cluster on each line.

#ifndef WEFT_IO_LABELS_LABEL_TABLE_H_
#define WEFT_IO_LABELS_LABEL_TABLE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/read/read_options.h"

namespace weft {

// Appends `id` as a field of a tab-separated line. It is quoted, with its
// quotes doubled, only if it would not be read back otherwise.
void AppendField(std::string_view id, std::string& line);

// Each row arrives as an edge from the id to what the table pairs it with.
absl::Status ReadPairTable(Workspace& workspace, const std::string& path,
                           Purpose purpose, const EdgeSink& sink);

// Each row arrives as an edge from the id to the name of the cluster or class.
absl::Status ReadLabelTable(Workspace& workspace, const std::string& path,
                            const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_LABELS_LABEL_TABLE_H_
