#include "io/file/file.h"
#include "io/printable.h"
#include "io/read/text.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

class ConvertCommand final : public Command {
 public:
  About about() const override {
    return {"convert",
            "Turn edges into a store to cluster many times, or update one",
            "weft convert ratings.csv.gz -o ratings.weft --memory 2G"};
  }

  Flags flags() override {
    Flags flags = {{"-o,--output", &output_, "STORE",
                    "The store to write; needed unless --preview is given"},
                   {"--preview", &preview_, "",
                    "Print the reading, its first edges and the flags that pin "
                    "it, and write nothing"},
                   {"--force", &force_, "", "Replace an earlier store"}};
    AddInputFlags(flags, input_);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    const ConvertRequest request = {.inputs = input_.paths,
                                    .removals = input_.removals,
                                    .force = force_,
                                    .reading = input_.reading};
    if (preview_) return Preview(request, resources, console);
    if (output_.empty())
      return UsageError("--output is required, unless --preview is given");
    WEFT_ASSIGN_OR_RETURN(const StoreInfo store,
                          ConvertGraph(request, output_, resources));
    console.Record({{"output", output_},
                    {"graph",
                     {{"left", store.left},
                      {"right", store.right},
                      {"edges", store.edges},
                      {"fingerprint", store.fingerprint}}}});
    console.Say(absl::StrFormat("wrote %s: %d left and %d right vertices, %s",
                                output_, store.left, store.right,
                                Counted(store.edges, "edge")));
    return absl::OkStatus();
  }

 private:
  static absl::Status Preview(const ConvertRequest& request,
                              const Resources& resources, Console& console) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<InputPreview> previews,
                          PreviewGraph(request, resources));
    std::string text;
    for (const InputPreview& preview : previews) {
      absl::StrAppendFormat(&text, "%s: %s\n", PrintableMessage(preview.input),
                            preview.reading);
      for (const auto& [left, right, weight] : preview.edges)
        absl::StrAppendFormat(&text, "  %s  %s  %g\n", Quoted(left),
                              Quoted(right), weight);
      if (!preview.flags.empty())
        absl::StrAppendFormat(&text, "flags: %s\n", preview.flags);
    }
    console.ClearProgress();
    return File::StandardOutput().Append(Printable(text));
  }

  GraphInput input_;
  std::string output_;
  bool force_ = false;
  bool preview_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeConvertCommand() {
  return std::make_unique<ConvertCommand>();
}

}  // namespace weft
