#include "io/file/output_file.h"

#include <filesystem>
#include <utility>

#include "io/file/lock_file.h"
#include "io/file/tree.h"

namespace weft {

namespace fs = std::filesystem;

absl::StatusOr<std::unique_ptr<OutputFile>> OutputFile::Begin(
    const std::string& path, bool force) {
  const auto wrap = [&](File file, std::string staging, std::string target) {
    return std::unique_ptr<OutputFile>(
        new OutputFile(std::move(file), std::move(staging), std::move(target)));
  };
  if (path == "-" || File::StandardOutput().IsAt(path))
    return wrap(File::StandardOutput(), "", "");
  std::error_code error;
  const fs::file_status existing = fs::status(path, error);
  if (fs::is_directory(existing)) return UsageError("%s is a directory", path);
  if (fs::is_other(existing)) {
    WEFT_ASSIGN_OR_RETURN(File device, File::OpenForWriting(path));
    return wrap(std::move(device), "", "");
  }
  if (fs::exists(existing) && !force)
    return UsageError("%s exists (--force replaces it)", path);

  WEFT_ASSIGN_OR_RETURN(const OutputPaths paths, PrepareOutputPaths(path));
  WEFT_ASSIGN_OR_RETURN(File file, OpenLocked(paths.staging, path));
  auto output = wrap(std::move(file), paths.staging, paths.target);
  WEFT_RETURN_IF_ERROR(output->file_.Resize(0));
  output->file_.WriteBehind();
  WEFT_RETURN_IF_ERROR(CopyAccess(paths.target, paths.staging));
  // Or the run after a kill could not open it.
  fs::permissions(paths.staging, fs::perms::owner_write, fs::perm_options::add,
                  error);
  return output;
}

OutputFile::~OutputFile() {
  if (!staging_.empty() && file_.IsAt(staging_)) RemoveTree(staging_);
}

absl::Status OutputFile::Publish() {
  if (staging_.empty()) return absl::OkStatus();
  WEFT_RETURN_IF_ERROR(file_.Sync());
  if (!file_.IsAt(staging_))
    return absl::UnavailableError(
        staging_ + " was removed or replaced while weft wrote it");
  WEFT_RETURN_IF_ERROR(CopyAccess(target_, staging_));
  const absl::StatusOr<bool> renamed = RenameOrExchange(staging_, target_);
  // A file that is a mount point can only be written over.
  const absl::Status status = renamed.ok() && !*renamed
                                  ? CopyBytes(staging_, target_)
                                  : renamed.status();
  if (!status.ok()) return LeftUnpublished(status, std::exchange(staging_, ""));
  return SyncDirectory(fs::path(target_).parent_path());
}

}  // namespace weft
