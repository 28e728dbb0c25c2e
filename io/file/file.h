// The one seam between weft and the file system.

#ifndef WEFT_IO_FILE_FILE_H_
#define WEFT_IO_FILE_FILE_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/status.h"

namespace weft {

// The bytes of an object or array that has no pointers in it.
template <typename T>
std::string_view AsBytes(std::span<T> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}
template <typename T>
std::string_view ObjectBytes(const T& value) {
  return AsBytes(std::span(&value, 1));
}

// A read-only view of part of a file. Its pages leave the resident set with it.
class Mapping {
 public:
  std::string_view bytes() const { return bytes_; }

 private:
  friend class File;
  std::shared_ptr<void> pages_;
  std::string_view bytes_;
};

// Changes when a file is replaced or written to.
struct FileStamp {
  bool operator==(const FileStamp&) const = default;

  uint64_t inode = 0;
  uint64_t bytes = 0;
  int64_t modified = 0;  // In nanoseconds.
};

// An open file or directory. Copies share one descriptor, and the calls that
// take an offset are thread-safe. Every error names the file.
class File {
 public:
  File() = default;

  // Opens for reading. "-" is standard input.
  static absl::StatusOr<File> Open(const std::string& path);
  // Opens for reading and writing, and creates the file if it is not there.
  static absl::StatusOr<File> Create(const std::string& path);
  // Opens for writing alone, and empties the file. For a named pipe, it waits
  // for a reader.
  static absl::StatusOr<File> OpenForWriting(const std::string& path);
  // A file without a name, which even a killed process cannot leave behind.
  static absl::StatusOr<File> CreateUnlinked(const std::string& directory);
  // On a terminal, Append() makes its text Printable().
  static File StandardOutput();

  // Opens an entry of this directory, wherever the directory is by now.
  absl::StatusOr<File> OpenEntry(const std::string& name) const;

  const std::string& name() const { return name_; }
  bool is_open() const { return descriptor_ != nullptr; }
  // For a library that can only open a file by name. It names even an unlinked
  // one.
  std::string Path() const {
    return "/proc/self/fd/" + std::to_string(*descriptor_);
  }
  // Whether `path` still names this file.
  bool IsAt(const std::string& path) const;

  // 0 for a pipe or a terminal.
  absl::StatusOr<uint64_t> Size() const;
  absl::StatusOr<FileStamp> Stamp() const;

  // Reads on from the last call. Fewer than `size` bytes means the end.
  absl::StatusOr<size_t> Read(void* data, size_t size) const;
  absl::Status Append(std::string_view bytes) const;

  // Fails unless all `size` bytes are there.
  absl::Status ReadAt(uint64_t offset, void* data, size_t size) const;
  absl::Status WriteAt(uint64_t offset, std::string_view bytes) const;
  absl::StatusOr<Mapping> Map(uint64_t offset, size_t size) const;

  // New bytes read as zeros.
  absl::Status Resize(uint64_t size) const;
  absl::Status Sync() const;
  // Sync() for a directory. It does nothing on a file system that cannot.
  absl::Status SyncEntries() const;
  // False if another process holds the lock. It ends with the last copy.
  absl::StatusOr<bool> TryLock() const;

  // Hints, which a file system is free to ignore.
  void WillRead(uint64_t offset, uint64_t size) const;
  void WillNeverRead(uint64_t offset, uint64_t size) const;
  // Starts the disk on what has been written, and does not wait.
  void WillSync() const;
  // From now on Append() does that as it goes, which leaves little for Sync()
  // to wait for.
  void WriteBehind() { writes_behind_ = true; }

 private:
  File(int descriptor, std::string name);
  static absl::StatusOr<File> OpenAt(int directory, const std::string& path,
                                     int flags, std::string name);

  std::shared_ptr<const int> descriptor_;
  std::string name_;
  bool is_terminal_ = false;
  bool writes_behind_ = false;
};

absl::Status MakeDirectory(const std::string& path, bool is_private = false);
absl::Status MakeLink(const std::string& target, const std::string& path);
absl::Status SyncDirectory(const std::string& path);
// Moves `from` to `to` in one step. If `to` is a directory with entries, the
// two trade places. False if one of them cannot be renamed where it lies: a
// mount point, a directory in an overlay's lower layer, or a path on another
// file system.
absl::StatusOr<bool> RenameOrExchange(const std::string& from,
                                      const std::string& to);
// If `from` exists, gives `to` its mode, and its owner and group as far as this
// user may. Another group gets only what everyone has.
absl::Status CopyAccess(const std::string& from, const std::string& to);

// Nothing if there is no such file. It follows links.
std::optional<FileStamp> StampOf(const std::string& path);
bool IsWritableOrOwn(const std::string& path);
bool IsMountPoint(const std::string& path);
// Whether its file system is held in memory, as tmpfs is.
bool IsInMemory(const std::string& path);
absl::StatusOr<uint64_t> FreeSpace(const std::string& directory);

// Fails, with the amount needed, unless `directory` has room for `bytes`. The
// job holds `reusable` of them already.
absl::Status RequireFreeSpace(const std::string& directory, uint64_t bytes,
                              uint64_t reusable = 0);

// For tests: `hook` runs before each operation, and fails it by returning an
// errno value other than 0. Set it only while no job runs.
void SetFileFaultHook(std::function<int(std::string_view operation)> hook);

}  // namespace weft

#endif  // WEFT_IO_FILE_FILE_H_
