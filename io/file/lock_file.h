// Keeps two runs from writing one output, even from two hosts.

#ifndef WEFT_IO_FILE_LOCK_FILE_H_
#define WEFT_IO_FILE_LOCK_FILE_H_

#include <memory>
#include <string>

#include "io/file/file.h"

namespace weft {

// Opens or creates the regular file `path`, and locks it. Fails at once, naming
// `output`, if another run has the lock. NFS shares the locks of regular files
// between hosts, but not those of directories.
absl::StatusOr<File> OpenLocked(const std::string& path,
                                const std::string& output);

// An empty, locked file that goes when this object does.
class LockFile {
 public:
  static absl::StatusOr<std::unique_ptr<LockFile>> Take(
      const std::string& path, const std::string& output);
  explicit LockFile(File file) : file_(std::move(file)) {}
  ~LockFile();
  LockFile(const LockFile&) = delete;
  LockFile& operator=(const LockFile&) = delete;

  // False if someone has removed the file, so that another run may have
  // started.
  bool is_held() const { return file_.IsAt(file_.name()); }

 private:
  File file_;
};

}  // namespace weft

#endif  // WEFT_IO_FILE_LOCK_FILE_H_
