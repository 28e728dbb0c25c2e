#include "io/file/file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include "io/file/io_meter.h"
#include "io/memory/byte_size.h"
#include "io/printable.h"

namespace weft {
namespace {

std::function<int(std::string_view)>& FaultHook() {
  static std::function<int(std::string_view)> hook;
  return hook;
}

absl::Status SystemError(const char* operation, const std::string& name,
                         int error) {
  const std::string message =
      absl::StrFormat("%s: cannot %s: %s", name, operation,
                      std::generic_category().message(error));
  if (error == ENOSPC || error == EDQUOT || error == EFBIG || error == ENOMEM) {
    return SpaceError("%s", message);
  }
  const std::string_view verb = operation;
  if (verb == "open" || verb == "read") return InputError("%s", message);
  return absl::UnknownError(message);
}

// Makes a system call, again if a signal interrupts it. Returns -1 if it fails
// in one of the `expected` ways.
template <typename SystemCall>
absl::StatusOr<int64_t> Call(const char* operation, const std::string& name,
                             SystemCall call,
                             std::initializer_list<int> expected = {}) {
  int error = FaultHook() ? FaultHook()(operation) : 0;
  while (error == 0) {
    const int64_t result = call();
    if (result >= 0) return result;
    if (errno != EINTR) error = errno;
  }
  if (std::ranges::count(expected, error) > 0) return -1;
  return SystemError(operation, name, error);
}

void CountCall(std::string_view operation, uint64_t bytes) {
  IoMeter* const meter = MeterOfThread().get();
  if (meter == nullptr) return;
  (operation == "write" ? meter->written_bytes : meter->read_bytes) += bytes;
  ++meter->calls;
}

// Repeats `transfer(bytes done)` until `size` bytes are done or the file ends.
template <typename Transfer>
absl::StatusOr<size_t> TransferAll(const char* operation,
                                   const std::string& name, size_t size,
                                   Transfer transfer) {
  size_t done = 0;
  while (done < size) {
    WEFT_ASSIGN_OR_RETURN(const int64_t count, Call(operation, name, [&] {
                            return transfer(done);
                          }));
    if (count == 0) break;
    done += count;
  }
  CountCall(operation, done);
  return done;
}

template <typename Transfer>
absl::Status WriteAll(const std::string& name, size_t size, Transfer transfer) {
  WEFT_ASSIGN_OR_RETURN(const size_t done,
                        TransferAll("write", name, size, transfer));
  return done == size ? absl::OkStatus() : SystemError("write", name, ENOSPC);
}

// Starts the disk on each whole stretch that the last `bytes` have completed.
void StartWholeStretches(int descriptor, size_t bytes) {
  constexpr off_t kStretch = kMiB;
  const off_t position = lseek(descriptor, 0, SEEK_CUR);
  const off_t begin =
      (position - static_cast<off_t>(bytes)) / kStretch * kStretch;
  const off_t end = position / kStretch * kStretch;
  if (begin < end)
    sync_file_range(descriptor, begin, end - begin, SYNC_FILE_RANGE_WRITE);
}

FileStamp StampFrom(const struct stat& facts) {
  return {facts.st_ino, static_cast<uint64_t>(facts.st_size),
          facts.st_mtim.tv_sec * 1'000'000'000 + facts.st_mtim.tv_nsec};
}

int RenameOrSwap(const std::string& from, const std::string& to) {
  if (rename(from.c_str(), to.c_str()) == 0) return 0;
  if (errno != ENOTEMPTY && errno != EEXIST) return -1;
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(),
                RENAME_EXCHANGE) == 0)
    return 0;
  if (errno != EINVAL) return -1;
  // NFS cannot exchange. There, `to` is absent for a moment.
  const std::string aside = from + ".old";
  if (rename(to.c_str(), aside.c_str()) != 0) return -1;
  if (rename(from.c_str(), to.c_str()) == 0)
    return rename(aside.c_str(), from.c_str());
  const int error = errno;
  rename(aside.c_str(), to.c_str());
  errno = error;
  return -1;
}

// With an access control list, a mode's group bits are only that list's mask.
void CopyAccessLists(const std::string& from, const std::string& to) {
  for (const char* name :
       {"system.posix_acl_access", "system.posix_acl_default"}) {
    char list[4096];
    if (const ssize_t size = getxattr(from.c_str(), name, list, sizeof list);
        size > 0) {
      setxattr(to.c_str(), name, list, size, 0);
    } else {
      removexattr(to.c_str(), name);
    }
  }
}

// Returns a descriptor, or -1 with errno set.
int OpenUnlinked(const std::string& directory) {
  const int nameless =
      open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (nameless >= 0) return nameless;
  // Some file systems, such as NFS, need a name. A kill just now leaves an
  // empty file.
  std::string path = directory + "/weft-XXXXXX";
  const int named = mkostemp(path.data(), O_CLOEXEC);
  if (named >= 0) unlink(path.c_str());
  return named;
}

}  // namespace

File::File(int descriptor, std::string name)
    : descriptor_(new int(descriptor),
                  [](const int* owned) {
                    if (*owned > STDERR_FILENO) close(*owned);
                    delete owned;
                  }),
      name_(std::move(name)) {}

absl::StatusOr<File> File::OpenAt(int directory, const std::string& path,
                                  int flags, std::string name) {
  WEFT_ASSIGN_OR_RETURN(
      const int descriptor,
      Call((flags & O_CREAT) != 0 ? "create" : "open", name, [&] {
        return openat(directory, path.c_str(), flags | O_CLOEXEC, 0666);
      }));
  return File(descriptor, std::move(name));
}

absl::StatusOr<File> File::Open(const std::string& path) {
  if (path == "-") return File(STDIN_FILENO, "standard input");
  return OpenAt(AT_FDCWD, path, O_RDONLY, path);
}

absl::StatusOr<File> File::Create(const std::string& path) {
  return OpenAt(AT_FDCWD, path, O_RDWR | O_CREAT, path);
}

absl::StatusOr<File> File::OpenForWriting(const std::string& path) {
  return OpenAt(AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, path);
}

absl::StatusOr<File> File::CreateUnlinked(const std::string& directory) {
  const std::string name = "scratch file in " + directory;
  WEFT_ASSIGN_OR_RETURN(const int descriptor, Call("create", name, [&] {
                          return OpenUnlinked(directory);
                        }));
  return File(descriptor, name);
}

File File::StandardOutput() {
  File file = {STDOUT_FILENO, "standard output"};
  file.is_terminal_ = isatty(STDOUT_FILENO) != 0;
  return file;
}

absl::StatusOr<File> File::OpenEntry(const std::string& name) const {
  return OpenAt(*descriptor_, name, O_RDONLY, name_ + "/" + name);
}

bool File::IsAt(const std::string& path) const {
  struct stat own {};
  struct stat named {};
  return fstat(*descriptor_, &own) == 0 && stat(path.c_str(), &named) == 0 &&
         own.st_dev == named.st_dev && own.st_ino == named.st_ino;
}

absl::StatusOr<uint64_t> File::Size() const {
  struct stat facts {};
  WEFT_RETURN_IF_ERROR(Call("inspect", name_, [&] {
                         return fstat(*descriptor_, &facts);
                       }).status());
  return S_ISREG(facts.st_mode) ? facts.st_size : 0;
}

absl::StatusOr<FileStamp> File::Stamp() const {
  struct stat facts {};
  WEFT_RETURN_IF_ERROR(Call("inspect", name_, [&] {
                         return fstat(*descriptor_, &facts);
                       }).status());
  return StampFrom(facts);
}

absl::StatusOr<size_t> File::Read(void* data, size_t size) const {
  return TransferAll("read", name_, size, [&](size_t done) {
    return read(*descriptor_, static_cast<char*>(data) + done, size - done);
  });
}

absl::Status File::Append(std::string_view bytes) const {
  const std::string shown = is_terminal_ ? Printable(bytes) : "";
  if (is_terminal_) bytes = shown;
  WEFT_RETURN_IF_ERROR(WriteAll(name_, bytes.size(), [&](size_t done) {
    return write(*descriptor_, bytes.data() + done, bytes.size() - done);
  }));
  if (writes_behind_) StartWholeStretches(*descriptor_, bytes.size());
  return absl::OkStatus();
}

absl::Status File::ReadAt(uint64_t offset, void* data, size_t size) const {
  WEFT_ASSIGN_OR_RETURN(
      const size_t count, TransferAll("read", name_, size, [&](size_t done) {
        return pread(*descriptor_, static_cast<char*>(data) + done, size - done,
                     static_cast<off_t>(offset + done));
      }));
  return count == size ? absl::OkStatus()
                       : InputError("%s: the file is truncated", name_);
}

absl::Status File::WriteAt(uint64_t offset, std::string_view bytes) const {
  return WriteAll(name_, bytes.size(), [&](size_t done) {
    return pwrite(*descriptor_, bytes.data() + done, bytes.size() - done,
                  static_cast<off_t>(offset + done));
  });
}

absl::StatusOr<Mapping> File::Map(uint64_t offset, size_t size) const {
  const size_t lead = offset % static_cast<size_t>(getpagesize());
  const size_t length = lead + size;
  void* pages = nullptr;
  WEFT_RETURN_IF_ERROR(Call("map", name_, [&] {
                         pages = mmap(nullptr, length, PROT_READ, MAP_SHARED,
                                      *descriptor_,
                                      static_cast<off_t>(offset - lead));
                         return pages == MAP_FAILED ? -1 : 0;
                       }).status());
  CountCall("map", size);
  Mapping mapping;
  mapping.pages_.reset(pages, [length](void* owned) { munmap(owned, length); });
  mapping.bytes_ = {static_cast<const char*>(pages) + lead, size};
  // Faulting the pages in here turns a bad disk or a truncated file into an
  // error instead of a SIGBUS. Kernels before 5.14 answer EINVAL.
  if (madvise(pages, length, MADV_POPULATE_READ) != 0 && errno == EFAULT) {
    return InputError("%s: the file is truncated or unreadable", name_);
  }
  return mapping;
}

absl::Status File::Resize(uint64_t size) const {
  return Call("resize", name_,
              [&] { return ftruncate(*descriptor_, static_cast<off_t>(size)); })
      .status();
}

absl::Status File::Sync() const {
  return Call("sync", name_, [&] { return fsync(*descriptor_); }).status();
}

absl::Status File::SyncEntries() const {
  return Call("sync", name_, [&] { return fsync(*descriptor_); },
              {EINVAL, EOPNOTSUPP})
      .status();
}

absl::StatusOr<bool> File::TryLock() const {
  WEFT_ASSIGN_OR_RETURN(const int64_t locked, Call("lock", name_, [&] {
                          if (flock(*descriptor_, LOCK_EX | LOCK_NB) == 0)
                            return 1;
                          return errno == EWOULDBLOCK ? 0 : -1;
                        }));
  return locked == 1;
}

void File::WillRead(uint64_t offset, uint64_t size) const {
  posix_fadvise(*descriptor_, static_cast<off_t>(offset),
                static_cast<off_t>(size), POSIX_FADV_WILLNEED);
}

void File::WillNeverRead(uint64_t offset, uint64_t size) const {
  fallocate(*descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE,
            static_cast<off_t>(offset), static_cast<off_t>(size));
}

void File::WillSync() const {
  sync_file_range(*descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

absl::Status MakeDirectory(const std::string& path, bool is_private) {
  const mode_t mode = is_private ? 0700 : 0777;
  return Call("create", path,
              [&] {
                return mkdir(path.c_str(), mode) == 0 || errno == EEXIST ? 0
                                                                         : -1;
              })
      .status();
}

absl::Status MakeLink(const std::string& target, const std::string& path) {
  return Call("create", path,
              [&] { return symlink(target.c_str(), path.c_str()); })
      .status();
}

absl::Status SyncDirectory(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const File directory, File::Open(path));
  return directory.SyncEntries();
}

absl::StatusOr<bool> RenameOrExchange(const std::string& from,
                                      const std::string& to) {
  WEFT_ASSIGN_OR_RETURN(
      const int64_t result,
      Call("rename", to, [&] { return RenameOrSwap(from, to); },
           {EXDEV, EBUSY, EPERM}));
  return result == 0;
}

absl::Status CopyAccess(const std::string& from, const std::string& to) {
  struct stat facts {};
  if (stat(from.c_str(), &facts) != 0) return absl::OkStatus();
  mode_t mode = facts.st_mode & ALLPERMS;
  if (chown(to.c_str(), facts.st_uid, facts.st_gid) != 0 &&
      chown(to.c_str(), static_cast<uid_t>(-1), facts.st_gid) != 0)
    mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
  CopyAccessLists(from, to);
  return Call("set the mode", to, [&] { return chmod(to.c_str(), mode); },
              {EPERM, EOPNOTSUPP, ENOSYS})
      .status();
}

std::optional<FileStamp> StampOf(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0) return std::nullopt;
  return StampFrom(facts);
}

bool IsWritableOrOwn(const std::string& path) {
  struct stat facts {};
  return access(path.c_str(), W_OK) == 0 ||
         (errno == EACCES && stat(path.c_str(), &facts) == 0 &&
          facts.st_uid == geteuid());
}

bool IsMountPoint(const std::string& path) {
  struct statx facts {};
  struct statx above {};
  if (statx(AT_FDCWD, path.c_str(), 0, 0, &facts) != 0) return false;
  if ((facts.stx_attributes & STATX_ATTR_MOUNT_ROOT) != 0) return true;
  // Kernels before 5.8 show only a change of device.
  return statx(AT_FDCWD, (path + "/..").c_str(), 0, 0, &above) == 0 &&
         (facts.stx_dev_major != above.stx_dev_major ||
          facts.stx_dev_minor != above.stx_dev_minor);
}

bool IsInMemory(const std::string& path) {
  struct statfs facts {};
  return statfs(path.c_str(), &facts) == 0 &&
         (facts.f_type == TMPFS_MAGIC || facts.f_type == RAMFS_MAGIC);
}

absl::StatusOr<uint64_t> FreeSpace(const std::string& directory) {
  struct statvfs facts {};
  WEFT_RETURN_IF_ERROR(Call("inspect", directory, [&] {
                         return statvfs(directory.c_str(), &facts);
                       }).status());
  return facts.f_bavail * facts.f_frsize;
}

absl::Status RequireFreeSpace(const std::string& directory, uint64_t bytes,
                              uint64_t reusable) {
  WEFT_ASSIGN_OR_RETURN(uint64_t free, FreeSpace(directory));
  free += reusable;
  if (bytes <= free) return absl::OkStatus();
  return SpaceError(
      "%s: this job needs %s of scratch space, and %s is free (--scratch names "
      "another directory)",
      directory, FormatByteSize(bytes), FormatByteSize(free));
}

void SetFileFaultHook(std::function<int(std::string_view)> hook) {
  FaultHook() = std::move(hook);
}

}  // namespace weft
