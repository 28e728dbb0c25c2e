#include "weft/embed.h"

#include "tools/library/calls/call.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/job/embed_job.h"

namespace weft {

absl::Status EmbedVertices(const GraphInput& input,
                           const std::string& directory,
                           const EmbedRequest& request,
                           const Resources& resources) {
  if (directory.empty()) return UsageError("an embedding needs a directory");
  EmbedJob job = {.options = {.k = request.k,
                              .side = ToSide(request.side),
                              .seed = request.seed},
                  .directory = directory,
                  .force = request.force};
  WEFT_ASSIGN_OR_RETURN(
      job.options.settings,
      Settings::Parse(EmbeddingOptions(), TextsOf(request.options)));
  WEFT_ASSIGN_OR_RETURN(job.input, ToConvertOptions(input));
  return Call(resources, [&](Workspace& workspace) {
    return RunEmbedJob(workspace, job);
  });
}

}  // namespace weft
