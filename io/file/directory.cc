#include "io/file/directory.h"

namespace weft {

absl::StatusOr<File> Directory::Create(const std::string& name) {
  WEFT_ASSIGN_OR_RETURN(const File file, CreateFile(name));
  const std::scoped_lock lock(mutex_);
  return files_[name] = file;
}

absl::StatusOr<File> Directory::Open(const std::string& name) const {
  const auto found = files_.find(name);
  if (found == files_.end()) return InputError("%s: no file %s", path_, name);
  return found->second;
}

absl::StatusOr<File> Directory::CreateFile(const std::string& /*name*/) const {
  return File::CreateUnlinked(path_);
}

}  // namespace weft
