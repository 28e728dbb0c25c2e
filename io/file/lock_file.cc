#include "io/file/lock_file.h"

#include "io/file/tree.h"

namespace weft {

absl::StatusOr<File> OpenLocked(const std::string& path,
                                const std::string& output) {
  // The run that had the lock may remove the file between these two calls.
  constexpr int kAttempts = 8;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const bool is_new = !Exists(path);
    WEFT_ASSIGN_OR_RETURN(File file, File::Create(path));
    const absl::StatusOr<bool> locked = file.TryLock();
    if (!locked.ok()) {
      if (is_new) RemoveTree(path);
      return locked.status();
    }
    if (!*locked) break;
    if (file.IsAt(path)) return file;
  }
  return absl::UnavailableError(output + ": another run of weft is writing it");
}

absl::StatusOr<std::unique_ptr<LockFile>> LockFile::Take(
    const std::string& path, const std::string& output) {
  WEFT_ASSIGN_OR_RETURN(File file, OpenLocked(path, output));
  return std::make_unique<LockFile>(std::move(file));
}

LockFile::~LockFile() {
  if (is_held()) RemoveTree(file_.name());
}

}  // namespace weft
