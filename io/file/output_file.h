#ifndef WEFT_IO_FILE_OUTPUT_FILE_H_
#define WEFT_IO_FILE_OUTPUT_FILE_H_

#include <memory>
#include <string>

#include "io/file/file.h"
#include "io/file/output_paths.h"

namespace weft {

// One file that appears whole or not at all. "-", a device or a pipe is simply
// written to.
class OutputFile {
 public:
  // A plain file bears no sign of who wrote it, so `force` replaces any.
  static absl::StatusOr<std::unique_ptr<OutputFile>> Begin(
      const std::string& path, bool force);
  ~OutputFile();

  const File& file() const { return file_; }
  absl::Status Publish();

 private:
  OutputFile(File file, std::string staging, std::string target)
      : file_(std::move(file)),
        staging_(std::move(staging)),
        target_(std::move(target)) {}

  File file_;
  std::string staging_;  // Empty if there is nothing to publish or remove.
  std::string target_;
};

}  // namespace weft

#endif  // WEFT_IO_FILE_OUTPUT_FILE_H_
