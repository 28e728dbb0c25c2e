// Sets of named files: one that lives only as long as the process, and one that
// is published whole or not at all.

#ifndef WEFT_IO_SYSTEM_DIRECTORY_H_
#define WEFT_IO_SYSTEM_DIRECTORY_H_

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "io/system/file.h"

namespace weft {

// Where an output goes, and the hidden name beside it that it has until it is
// whole.
struct OutputPaths {
  std::string target;
  std::string staging;
};

inline std::string StagingName(const std::string& name) {
  return "." + name + ".weft-partial";
}

// Resolves links, and makes the directories above.
absl::StatusOr<OutputPaths> PrepareOutputPaths(const std::string& path);
// Fails at once if another run holds the staged output of `path`.
absl::Status LockOutput(const File& staged, const std::string& path);

// Files without names on disk.
class Directory {
 public:
  explicit Directory(std::string path) : path_(std::move(path)) {}
  virtual ~Directory() = default;
  Directory(const Directory&) = delete;
  Directory& operator=(const Directory&) = delete;

  absl::StatusOr<File> Create(const std::string& name);
  // A file that Create() made.
  absl::StatusOr<File> Open(const std::string& name) const;

 protected:
  virtual absl::StatusOr<File> CreateFile(const std::string& name) const;

  const std::string& path() const { return path_; }
  const std::map<std::string, File>& files() const { return files_; }
  void CloseFiles() { files_.clear(); }

 private:
  std::string path_;
  std::map<std::string, File> files_;
};

// Files gather in a hidden, locked directory beside the output, and Publish()
// renames it. Without Publish() it is removed; what a killed run left is
// cleared by the next run on the same output.
class OutputDirectory final : public Directory {
 public:
  // Tells whether weft wrote all that is in a directory.
  using IsOurs = std::function<absl::StatusOr<bool>(const std::string& path)>;

  // Fails at once if another run is writing `path`, or if `path` holds
  // something that may not be replaced. That takes `force` and `is_ours` both.
  static absl::StatusOr<std::unique_ptr<OutputDirectory>> Begin(
      const std::string& path, bool force, IsOurs is_ours);
  ~OutputDirectory() override;

  // A folder that is published with the rest. This object must outlive it. The
  // files made so far are complete, and are closed.
  absl::StatusOr<std::unique_ptr<Directory>> MakeFolder(
      const std::string& name);
  // Syncs every file, then swaps the output in.
  absl::Status Publish();

 private:
  OutputDirectory(const std::string& staging, std::string target, File lock,
                  std::function<absl::Status()> check_target);
  absl::StatusOr<File> CreateFile(const std::string& name) const override;

  absl::Status SyncFiles();

  std::string target_;
  File lock_;
  File latest_folder_;
  std::function<absl::Status()> check_target_;
  bool published_ = false;
};

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_DIRECTORY_H_
