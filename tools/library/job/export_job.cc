#include "tools/library/job/export_job.h"

#include <charconv>

#include "io/file/buffered_file.h"
#include "io/file/output_file.h"
#include "io/labels/label_table.h"
#include "io/store/store_edges.h"

namespace weft {

absl::Status ExportEdges(Workspace& workspace, const Store& store,
                         const std::string& table, bool force) {
  WEFT_ASSIGN_OR_RETURN(const auto output, OutputFile::Begin(table, force));
  if (table != "-")
    workspace.progress().Begin("export", store.manifest().edges);
  FileWriter writer(output->file());
  writer.Write("left\tright\tweight\n");
  std::string line;
  WEFT_RETURN_IF_ERROR(ForEachNamedEdge(
      workspace, store, /*screen=*/{},
      [&](std::string_view left, std::string_view right, float weight) {
        line.clear();
        for (const std::string_view id : {left, right}) {
          AppendField(id, line);
          line += '\t';
        }
        // The shortest text that reads back as the same float.
        char digits[32];
        line.append(digits,
                    std::to_chars(digits, std::end(digits), weight).ptr) +=
            '\n';
        writer.Write(line);
        return writer.status();
      }));
  WEFT_RETURN_IF_ERROR(writer.Flush());
  return output->Publish();
}

}  // namespace weft
