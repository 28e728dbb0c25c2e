// A set of named files that lives only as long as the process.

#ifndef WEFT_IO_FILE_DIRECTORY_H_
#define WEFT_IO_FILE_DIRECTORY_H_

#include <map>
#include <mutex>
#include <string>

#include "io/file/file.h"

namespace weft {

// Files without names on disk.
class Directory {
 public:
  explicit Directory(std::string path) : path_(std::move(path)) {}
  virtual ~Directory() = default;
  Directory(const Directory&) = delete;
  Directory& operator=(const Directory&) = delete;

  // Calls may run at the same time.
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
  std::mutex mutex_;
  std::map<std::string, File> files_;
};

}  // namespace weft

#endif  // WEFT_IO_FILE_DIRECTORY_H_
