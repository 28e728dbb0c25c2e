#include <charconv>

#include "io/labels/label_table.h"
#include "io/store/store_edges.h"
#include "io/system/output_file.h"
#include "tools/cli/command.h"

namespace weft {
namespace {

class ExportCommand final : public Command {
 public:
  About about() const override {
    return {"export", "Write the edges of a store as a tab-separated table",
            "weft export ratings.weft | gzip > ratings.tsv.gz"};
  }

  Flags flags() override {
    return {{"STORE", &path_, "", "The store", true},
            {"-o,--output", &output_, "FILE",
             "Where the table goes (default: standard output)"},
            {"--force", &force_, "", "Replace a file that exists"}};
  }

  absl::Status Run(Workspace& workspace, Console& /*console*/) override {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(path_, workspace.ledger()));
    WEFT_ASSIGN_OR_RETURN(const auto output,
                          OutputFile::Begin(output_, force_));
    if (output_ != "-")
      workspace.progress().Begin("export", store.manifest().edges);
    FileWriter writer(output->file());
    writer.Write("left\tright\tweight\n");
    std::string line;
    WEFT_RETURN_IF_ERROR(ForEachNamedEdge(
        workspace, store, 0,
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

 private:
  std::string path_;
  std::string output_ = "-";
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeExportCommand() {
  return std::make_unique<ExportCommand>();
}

}  // namespace weft
