#include "io/file/output_directory.h"

#include <filesystem>

#include "io/file/refill.h"
#include "io/file/tree.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

absl::Status CheckReplaceable(const std::string& path, bool force,
                              const OutputDirectory::IsOurs& is_ours) {
  std::error_code error;
  if (!fs::exists(path, error)) return absl::OkStatus();
  bool ours = false;
  if (fs::is_directory(path, error)) {
    WEFT_ASSIGN_OR_RETURN(const auto entries, OutputEntries(path));
    if (entries.empty()) return absl::OkStatus();
    WEFT_ASSIGN_OR_RETURN(ours, is_ours(path));
  }
  if (!ours) {
    return UsageError(
        "%s exists and holds something other than this kind of weft output, so "
        "even --force will not replace it; choose another name",
        path);
  }
  if (!force) return UsageError("%s exists (--force replaces it)", path);
  return IsWritableOrOwn(path)
             ? absl::OkStatus()
             : absl::PermissionDeniedError(
                   path + ": cannot replace it, because it is not writable");
}

std::string InnerStagingOf(const std::string& target) {
  return target + "/" + kInnerStaging;
}

// The files of `parent` whose names start with `path` and a slash.
class Subdirectory final : public Directory {
 public:
  Subdirectory(Directory& parent, const std::string& path)
      : Directory(path), parent_(parent) {}

 private:
  absl::StatusOr<File> CreateFile(const std::string& name) const override {
    return parent_.Create(path() + "/" + name);
  }

  Directory& parent_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<OutputDirectory>> OutputDirectory::Begin(
    const std::string& path, bool force, IsOurs is_ours) {
  auto check_target = [path, force, is_ours = std::move(is_ours)] {
    return CheckReplaceable(path, force, is_ours);
  };
  const bool is_unsettled = HasUnfinishedRefill(path);
  if (!is_unsettled) WEFT_RETURN_IF_ERROR(check_target());

  WEFT_ASSIGN_OR_RETURN(OutputPaths paths, PrepareOutputPaths(path));
  const std::string& target = paths.target;
  const bool stays =
      IsMountPoint(target) ||
      (Exists(target) && !IsWritableOrOwn(fs::path(target).parent_path()));
  WEFT_ASSIGN_OR_RETURN(
      std::unique_ptr<LockFile> lock,
      LockFile::Take(
          stays ? target + "/" + kInnerLock : paths.staging + ".lock", path));
  if (is_unsettled) {
    WEFT_RETURN_IF_ERROR(SettleRefill(target));
    WEFT_RETURN_IF_ERROR(check_target());
  }
  if (stays) paths.staging = InnerStagingOf(target);
  RemoveTree(paths.staging);
  std::unique_ptr<OutputDirectory> output(
      new OutputDirectory(paths, std::move(lock), std::move(check_target)));
  WEFT_RETURN_IF_ERROR(MakeDirectory(paths.staging));
  // The files are as private while they are written as they will be.
  WEFT_RETURN_IF_ERROR(CopyAccess(target, paths.staging));
  std::error_code ignored;
  fs::permissions(paths.staging, fs::perms::owner_all, fs::perm_options::add,
                  ignored);
  return output;
}

OutputDirectory::OutputDirectory(const OutputPaths& paths,
                                 std::unique_ptr<LockFile> lock,
                                 std::function<absl::Status()> check_target)
    : Directory(paths.staging),
      target_(paths.target),
      lock_(std::move(lock)),
      check_target_(std::move(check_target)) {}

OutputDirectory::~OutputDirectory() {
  if (lock_ && !keeps_staging_ && lock_->is_held()) RemoveTree(path());
}

absl::StatusOr<File> OutputDirectory::CreateFile(
    const std::string& name) const {
  WEFT_ASSIGN_OR_RETURN(File file, File::Create(path() + "/" + name));
  file.WriteBehind();
  return file;
}

absl::StatusOr<std::unique_ptr<Directory>> OutputDirectory::MakeFolder(
    const std::string& name) {
  WEFT_RETURN_IF_ERROR(SyncFiles());
  CloseFiles();
  WEFT_RETURN_IF_ERROR(MakeDirectory(path() + "/" + name));
  WEFT_ASSIGN_OR_RETURN(latest_folder_, File::Open(path() + "/" + name));
  return std::make_unique<Subdirectory>(*this, name);
}

absl::Status OutputDirectory::SyncFiles() {
  // The disk works on all of them while the first is waited for.
  for (const auto& [name, file] : files()) file.WillSync();
  for (const auto& [name, file] : files()) {
    WEFT_RETURN_IF_ERROR(file.Sync());
    WEFT_ASSIGN_OR_RETURN(synced_[name], file.Stamp());
  }
  return latest_folder_.is_open() ? latest_folder_.SyncEntries()
                                  : absl::OkStatus();
}

// A lock that a file system does not honour, or a cleaner of old files, could
// have let others in.
absl::Status OutputDirectory::CheckStaged() const {
  for (const auto& [name, written] : synced_) {
    const std::optional<FileStamp> found = StampOf(path() + "/" + name);
    if (!found || found->inode != written.inode ||
        found->bytes != written.bytes)
      return absl::UnavailableError(
          absl::StrFormat("%s/%s was removed or replaced while weft wrote it, "
                          "so %s stays as it was",
                          path(), name, target_));
  }
  return absl::OkStatus();
}

absl::Status OutputDirectory::SwapIn() {
  // Hours may have passed since Begin().
  WEFT_RETURN_IF_ERROR(check_target_());
  WEFT_RETURN_IF_ERROR(CopyTreeAccess(target_, path()));
  const std::string inner = InnerStagingOf(target_);
  if (path() != inner) {
    WEFT_ASSIGN_OR_RETURN(const bool renamed,
                          RenameOrExchange(path(), target_));
    if (renamed) {
      keeps_staging_ = false;  // It is the replaced output now.
      return SyncDirectory(fs::path(target_).parent_path());
    }
    WEFT_RETURN_IF_ERROR(MakeDirectory(target_));
    RemoveTree(inner);
    WEFT_RETURN_IF_ERROR(MoveTree(path(), inner));
  }
  return Refill(target_);
}

absl::Status OutputDirectory::Publish() {
  WEFT_RETURN_IF_ERROR(SyncFiles());
  WEFT_RETURN_IF_ERROR(SyncDirectory(path()));
  keeps_staging_ = true;  // Either it is whole, or it may be another run's.
  WEFT_RETURN_IF_ERROR(CheckStaged());
  absl::Status status = SwapIn();
  for (const std::string& place : {path(), InnerStagingOf(target_)}) {
    if (!status.ok() && keeps_staging_ && Exists(place))
      return LeftUnpublished(status, place);
  }
  RemoveTree(path());
  lock_.reset();
  return status;
}

}  // namespace weft
