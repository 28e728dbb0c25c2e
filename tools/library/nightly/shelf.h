// A nightly job's numbered results, and the link to the published one.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_SHELF_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_SHELF_H_

#include <cstdint>
#include <string>

#include "io/status.h"
#include "tools/library/nightly/folders.h"

namespace weft {

// The folder that the link leads to, or nothing if there is no link.
absl::StatusOr<std::string> PublishedResult(const NightlyFolders& folders);

// Makes an empty folder for the next result. If that will take its access from
// the published one, it is private until then.
absl::StatusOr<std::string> BeginNextResult(const NightlyFolders& folders);

// Gives that result a number, switches the link to it, and returns its folder.
absl::StatusOr<std::string> PublishNextResult(const NightlyFolders& folders);

// Removes all but the `keep` highest of the numbered folders in `folder`.
absl::Status KeepLatest(const std::string& folder, uint64_t keep);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_SHELF_H_
