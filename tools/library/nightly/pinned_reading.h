// Reads every file of a nightly job as the first was read.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_PINNED_READING_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_PINNED_READING_H_

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "io/convert/convert.h"
#include "io/option.h"
#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/read/read_options.h"

namespace weft {

// Reading options by name, as a user would type them.
using ReadingFlags = std::map<std::string, std::string>;

struct ReadingPin {
  std::string format;  // As --format has it. Empty for a binary one.
  ReadingFlags flags;
  // Of a table: its names, and how many columns it has.
  Words names;
  size_t columns = 0;
  uint64_t rows = 0;  // See EarlierInputs::rows.
};

// Where the edges of a file go, and which of its parts are read.
struct FileDestination {
  // Makes a sink for one attempt at the file. What earlier ones were given is
  // void.
  std::function<EdgeSink()> new_sink;
  TextScreen screen;
};

// Whether reading failed because of the file, and not of the machine.
inline bool IsFaultOfFile(const absl::Status& status) {
  return absl::IsDataLoss(status) || absl::IsInvalidArgument(status);
}

// Fails if `given` cannot apply to a job that has this pin.
absl::Status CheckAgainstPin(const std::optional<ReadingPin>& pin,
                             const ReadingFlags& given);

// Fails if the file does not fit `pin`. Flags that are `given` win over it,
// with a warning. Returns the pin for later files.
absl::StatusOr<std::optional<ReadingPin>> ReadPinned(
    Workspace& workspace, const std::string& path,
    const std::optional<ReadingPin>& pin, const ReadingFlags& given,
    const FileDestination& destination);

// A file of deletions has either the pinned columns, or two.
absl::Status ReadDeletions(Workspace& workspace, const std::string& path,
                           const std::optional<ReadingPin>& pin,
                           const ReadingFlags& given,
                           const FileDestination& destination);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_PINNED_READING_H_
