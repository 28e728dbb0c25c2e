#ifndef WEFT_TOOLS_CLI_METHOD_FLAGS_H_
#define WEFT_TOOLS_CLI_METHOD_FLAGS_H_

// The flags that set ClusterOptions, in the groups that commands share.

#include "algorithms/clustering.h"
#include "tools/cli/command.h"

namespace weft {

// The side, the seed, and the options of the SVD and of HOPE.
void AddEmbeddingFlags(Flags& flags, ClusterOptions& options);

// The constraint of the ABC methods.
void AddSimilarityFlags(Flags& flags, ClusterOptions& options);

// Both of those, and the options of every other method.
void AddMethodFlags(Flags& flags, ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_METHOD_FLAGS_H_
