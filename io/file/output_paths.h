// Where an output goes, and the hidden name beside it that it has until it is
// whole.

#ifndef WEFT_IO_FILE_OUTPUT_PATHS_H_
#define WEFT_IO_FILE_OUTPUT_PATHS_H_

#include <string>

#include "io/status.h"

namespace weft {

struct OutputPaths {
  std::string target;
  std::string staging;
};

inline std::string StagingName(const std::string& name) {
  return "." + name + ".weft-partial";
}

// Resolves links, and makes the directories above.
absl::StatusOr<OutputPaths> PrepareOutputPaths(const std::string& path);

// `failure`, with a word on where the finished output has been left.
absl::Status LeftUnpublished(const absl::Status& failure,
                             const std::string& staging);

}  // namespace weft

#endif  // WEFT_IO_FILE_OUTPUT_PATHS_H_
