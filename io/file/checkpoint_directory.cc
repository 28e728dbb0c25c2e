#include "io/file/checkpoint_directory.h"

#include <sys/stat.h>
#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <optional>

#include "io/status.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

// Longer than the wait between two runs of a nightly job.
constexpr time_t kKeepSeconds = time_t{48} * 3600;

// The seconds since a directory of this user's changed. Scratch space is
// shared, so anything else, a link included, has none.
std::optional<time_t> AgeIfOwn(const std::string& path) {
  struct stat facts {};
  if (lstat(path.c_str(), &facts) != 0 || !S_ISDIR(facts.st_mode) ||
      facts.st_uid != geteuid())
    return std::nullopt;
  return std::time(nullptr) - facts.st_mtime;
}

// The file is not open if the directory is a live run's, or not this user's.
absl::StatusOr<File> LockIfDead(const std::string& path) {
  absl::StatusOr<File> directory = File::Open(path);
  if (!AgeIfOwn(path)) return File();
  WEFT_RETURN_IF_ERROR(directory.status());
  WEFT_ASSIGN_OR_RETURN(const bool locked, directory->TryLock());
  return locked && directory->IsAt(path) ? directory : File();
}

}  // namespace

absl::StatusOr<std::unique_ptr<CheckpointDirectory>> CheckpointDirectory::Open(
    const std::string& scratch, JobIdentity job) {
  const std::string of_user = absl::StrFormat("weft-checkpoint-%d-", geteuid());
  const std::string of_place = absl::StrFormat("%s%016x-", of_user, job.place);
  const std::string of_job = absl::StrFormat("%s%016x", of_place, job.content);
  std::unique_ptr<CheckpointDirectory> own(
      new CheckpointDirectory(scratch + "/" + of_job));

  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(scratch, ignored)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(of_place) &&
        !(name.starts_with(of_user) && AgeIfOwn(entry.path()) > kKeepSeconds))
      continue;
    WEFT_ASSIGN_OR_RETURN(const File lock, LockIfDead(entry.path()));
    if (!lock.is_open()) continue;
    if (name != of_job) {
      fs::remove_all(entry, ignored);
      continue;
    }
    own->lock_ = lock;
    for (const auto& file : fs::directory_iterator(entry, ignored))
      own->names_.insert(file.path().filename());
  }
  return own;
}

absl::StatusOr<File> CheckpointDirectory::OpenFile(const std::string& name) {
  if (!lock_.is_open()) {
    WEFT_RETURN_IF_ERROR(MakeDirectory(path_, /*is_private=*/true));
    WEFT_ASSIGN_OR_RETURN(lock_, LockIfDead(path_));
    if (!lock_.is_open()) return File();
  }
  names_.insert(name);
  return File::Create(path_ + "/" + name);
}

void CheckpointDirectory::RemoveFilesStartingWith(const std::string& prefix) {
  std::error_code ignored;
  for (auto name = names_.lower_bound(prefix);
       name != names_.end() && name->starts_with(prefix);
       name = names_.erase(name))
    fs::remove(path_ + "/" + *name, ignored);
}

void CheckpointDirectory::Remove() {
  std::error_code ignored;
  if (lock_.is_open()) fs::remove_all(path_, ignored);
  lock_ = {};
  names_.clear();
}

}  // namespace weft
