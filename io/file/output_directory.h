// A directory that is published whole or not at all.

#ifndef WEFT_IO_FILE_OUTPUT_DIRECTORY_H_
#define WEFT_IO_FILE_OUTPUT_DIRECTORY_H_

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "io/file/directory.h"
#include "io/file/lock_file.h"
#include "io/file/output_paths.h"

namespace weft {

// Files gather in a hidden directory beside the output, and Publish() renames
// it. Without Publish() it is removed; what a killed run left is cleared by the
// next run on the same output. An output that cannot be renamed, such as a
// mount point, is refilled instead.
class OutputDirectory final : public Directory {
 public:
  // Tells whether weft wrote all that is in a directory.
  using IsOurs = std::function<absl::StatusOr<bool>(const std::string& path)>;

  // Fails at once if another run is writing `path`, if this user cannot, or if
  // `path` holds something that may not be replaced. That takes `force` and
  // `is_ours` both.
  static absl::StatusOr<std::unique_ptr<OutputDirectory>> Begin(
      const std::string& path, bool force, IsOurs is_ours);
  ~OutputDirectory() override;

  // A folder that is published with the rest. This object must outlive it. The
  // files made so far are complete, and are closed.
  absl::StatusOr<std::unique_ptr<Directory>> MakeFolder(
      const std::string& name);
  // Syncs every file, then swaps the output in, with the mode and group of the
  // one that it replaces. If only the swap fails, the files are kept, and the
  // error says where.
  absl::Status Publish();

 private:
  OutputDirectory(const OutputPaths& paths, std::unique_ptr<LockFile> lock,
                  std::function<absl::Status()> check_target);
  absl::StatusOr<File> CreateFile(const std::string& name) const override;

  absl::Status SyncFiles();
  absl::Status CheckStaged() const;
  absl::Status SwapIn();

  std::string target_;
  std::unique_ptr<LockFile> lock_;
  File latest_folder_;
  std::map<std::string, FileStamp> synced_;
  std::function<absl::Status()> check_target_;
  bool keeps_staging_ = false;
};

}  // namespace weft

#endif  // WEFT_IO_FILE_OUTPUT_DIRECTORY_H_
