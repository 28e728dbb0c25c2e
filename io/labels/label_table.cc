#include "io/labels/label_table.h"

#include <algorithm>

#include "io/read/input_stream.h"
#include "io/read/read_edges.h"
#include "io/read/text.h"

namespace weft {

void AppendField(std::string_view id, std::string& line) {
  const bool is_plain = id.front() != '"' && Trim(id).size() == id.size() &&
                        !LooksLikeComment(id) &&
                        std::ranges::none_of(id, [](char c) {
                          return c == '\t' || c == '\n' || c == '\r';
                        });
  if (is_plain) {
    line += id;
    return;
  }
  line += '"';
  for (const char c : id) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

absl::Status ReadPairTable(Workspace& workspace, const std::string& path,
                           Purpose purpose, const EdgeSink& sink) {
  ReadOptions options = {.unweighted = true,
                         .keep_nulls = purpose != Purpose::kTags,
                         .purpose = purpose};
  WEFT_ASSIGN_OR_RETURN(const uint64_t rows,
                        ReadEdges(workspace, path, options, sink));
  return rows > 0 ? absl::OkStatus()
                  : InputError("%s: the table is empty", InputName(path));
}

absl::Status ReadLabelTable(Workspace& workspace, const std::string& path,
                            const EdgeSink& sink) {
  return ReadPairTable(workspace, path, Purpose::kLabels, sink);
}

}  // namespace weft
