// The flags that several commands share.

#ifndef WEFT_TOOLS_CLI_SHARED_FLAGS_H_
#define WEFT_TOOLS_CLI_SHARED_FLAGS_H_

#include "weft/weft.h"

#include "tools/cli/command.h"

namespace weft {

// Such as "pcv: drop smaller clusters (default: 10)".
std::string HelpOf(const OptionInfo& option);

// A flag for each option of `set`, which puts its value into `options`.
void AddOptionFlags(Flags& flags, OptionSet set, NamedOptions& options);

// The positional INPUT, and the flags that say how to read it.
void AddInputFlags(Flags& flags, GraphInput& input);

void AddSideAndSeedFlags(Flags& flags, GraphSide& side, uint64_t& seed);

// The method, its options, and the flags that `cluster` and `nightly` both
// have. `max_lost` is the default of --max-lost, for the help.
void AddClusteringFlags(Flags& flags, ClusterRequest& request,
                        const char* max_lost = "no limit");

// Several numbers leave the request as it is.
absl::Status SetK(const KTarget& k, ClusterRequest& request);

// `clusters` may be null.
void AddNamesFlags(Flags& flags, std::string& left, std::string& right,
                   std::string* clusters);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_SHARED_FLAGS_H_
