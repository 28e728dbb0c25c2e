#include "io/system/directory.h"

#include <filesystem>
#include <system_error>

namespace weft {
namespace {

namespace fs = std::filesystem;

absl::Status CheckReplaceable(const std::string& path, bool force,
                              const OutputDirectory::IsOurs& is_ours) {
  std::error_code error;
  if (!fs::exists(path, error)) return absl::OkStatus();
  const bool is_directory = fs::is_directory(path, error);
  if (is_directory && fs::is_empty(path, error)) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const bool ours, is_directory ? is_ours(path) : false);
  if (!ours) {
    return UsageError(
        "%s exists and holds something other than this kind of weft output, so "
        "even --force will not replace it; choose another name",
        path);
  }
  return force ? absl::OkStatus()
               : UsageError("%s exists (--force replaces it)", path);
}

absl::Status SyncDirectory(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const File directory, File::Open(path));
  return directory.Sync();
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

absl::StatusOr<OutputPaths> PrepareOutputPaths(const std::string& path) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  if (!error) target = fs::weakly_canonical(target, error);
  if (error)
    return UsageError("\"%s\" cannot be an output: %s", path, error.message());
  if (!target.has_filename()) target = target.parent_path();
  fs::create_directories(target.parent_path(), error);
  return OutputPaths{target,
                     target.parent_path() / StagingName(target.filename())};
}

absl::Status LockOutput(const File& staged, const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const bool locked, staged.TryLock());
  return locked ? absl::OkStatus()
                : absl::UnavailableError(path +
                                         ": another run of weft is writing it");
}

absl::StatusOr<File> Directory::Create(const std::string& name) {
  WEFT_ASSIGN_OR_RETURN(const File file, CreateFile(name));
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

absl::StatusOr<std::unique_ptr<OutputDirectory>> OutputDirectory::Begin(
    const std::string& path, bool force, IsOurs is_ours) {
  auto check_target = [path, force, is_ours = std::move(is_ours)] {
    return CheckReplaceable(path, force, is_ours);
  };
  WEFT_RETURN_IF_ERROR(check_target());

  WEFT_ASSIGN_OR_RETURN(const OutputPaths paths, PrepareOutputPaths(path));
  const auto& [target, staging] = paths;
  WEFT_RETURN_IF_ERROR(MakeDirectory(staging));
  absl::StatusOr<File> lock = File::Open(staging);
  const absl::Status locked =
      lock.ok() ? LockOutput(*lock, path) : lock.status();
  std::error_code error;
  if (!locked.ok()) {
    if (!absl::IsUnavailable(locked))
      fs::remove(staging, error);  // Only if it is empty.
    return locked;
  }
  for (const auto& leftover : fs::directory_iterator(staging, error))
    fs::remove_all(leftover, error);
  return std::unique_ptr<OutputDirectory>(new OutputDirectory(
      staging, target, *std::move(lock), std::move(check_target)));
}

OutputDirectory::OutputDirectory(const std::string& staging, std::string target,
                                 File lock,
                                 std::function<absl::Status()> check_target)
    : Directory(staging),
      target_(std::move(target)),
      lock_(std::move(lock)),
      check_target_(std::move(check_target)) {}

OutputDirectory::~OutputDirectory() {
  std::error_code ignored;
  if (!published_) fs::remove_all(path(), ignored);
}

absl::StatusOr<File> OutputDirectory::CreateFile(
    const std::string& name) const {
  return File::Create(path() + "/" + name);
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
  for (const auto& [name, file] : files()) WEFT_RETURN_IF_ERROR(file.Sync());
  return latest_folder_.is_open() ? latest_folder_.Sync() : absl::OkStatus();
}

absl::Status OutputDirectory::Publish() {
  WEFT_RETURN_IF_ERROR(SyncFiles());
  WEFT_RETURN_IF_ERROR(lock_.Sync());
  // Hours may have passed since Begin().
  WEFT_RETURN_IF_ERROR(check_target_());

  // The output being replaced takes over the staging name. Its lock keeps a new
  // run from moving in there before it is removed.
  std::error_code ignored;
  File replaced;
  if (fs::exists(target_, ignored)) {
    WEFT_ASSIGN_OR_RETURN(replaced, File::Open(target_));
    WEFT_RETURN_IF_ERROR(replaced.TryLock().status());
  }
  WEFT_RETURN_IF_ERROR(RenameOrExchange(path(), target_));
  published_ = true;
  absl::Status synced = SyncDirectory(fs::path(target_).parent_path());
  if (replaced.is_open()) fs::remove_all(path(), ignored);
  return synced;
}

}  // namespace weft
