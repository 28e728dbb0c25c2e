// Embeds one side, from the input's files to a directory for NumPy.

#ifndef WEFT_TOOLS_LIBRARY_JOB_EMBED_JOB_H_
#define WEFT_TOOLS_LIBRARY_JOB_EMBED_JOB_H_

#include <string>

#include "algorithms/run/cluster_options.h"
#include "io/convert/convert.h"

namespace weft {

struct EmbedJob {
  ConvertOptions input;
  ClusterOptions options;  // With the settings of EmbeddingOptions().
  std::string directory;
  bool force = false;
};

OptionList EmbeddingOptions();

absl::Status RunEmbedJob(Workspace& workspace, EmbedJob job);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_EMBED_JOB_H_
