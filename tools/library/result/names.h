// Names for the ids that a summary lists. A table of them may be of any size.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_NAMES_H_
#define WEFT_TOOLS_LIBRARY_RESULT_NAMES_H_

#include <map>
#include <string>

#include "tools/library/result/summary.h"

namespace weft {

// From id to name.
using Names = std::map<std::string, std::string>;

// Fails early on a table that cannot be read, or not as often as there are
// `results`. `path` may be empty.
absl::Status CheckNames(Workspace& workspace, const std::string& path,
                        size_t results);

// Sets the names that the table at `path` has for the keys of `names`.
absl::Status ReadNames(Workspace& workspace, const std::string& path,
                       Names& names);

// Those that the summary keeps, and over them those in `paths`, which may be
// empty. `side` is the clustered one. It throws if the summary is damaged.
absl::StatusOr<PerSide<Names>> NamesFor(Workspace& workspace,
                                        const PerSide<std::string>& paths,
                                        Side side, const Summary& summary);

// Makes the summary keep those in `paths`.
absl::Status AddNames(Workspace& workspace, const PerSide<std::string>& paths,
                      Side side, Summary& summary);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_NAMES_H_
