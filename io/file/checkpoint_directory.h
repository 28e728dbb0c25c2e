// Where a job keeps its checkpoints: a locked directory in scratch space that
// outlives a killed run.

#ifndef WEFT_IO_FILE_CHECKPOINT_DIRECTORY_H_
#define WEFT_IO_FILE_CHECKPOINT_DIRECTORY_H_

#include <cstdint>
#include <memory>
#include <set>
#include <string>

#include "absl/status/statusor.h"

#include "io/file/file.h"

namespace weft {

struct JobIdentity {
  uint64_t place;    // A hash of the paths that the job reads and writes.
  uint64_t content;  // A hash of all that decides its answer.
};

// Nothing is made on disk before the first file. Not thread-safe.
class CheckpointDirectory {
 public:
  // Takes over what a dead run of the same job left. Removes what dead runs of
  // this user left if it has the same place but other content, or is two days
  // old.
  static absl::StatusOr<std::unique_ptr<CheckpointDirectory>> Open(
      const std::string& scratch, JobIdentity job);

  bool Has(const std::string& name) const { return names_.contains(name); }
  // Creates the file if need be. It is not open if a live run of the same job
  // has the directory.
  absl::StatusOr<File> OpenFile(const std::string& name);
  void RemoveFilesStartingWith(const std::string& prefix);
  // For a job that is done.
  void Remove();

 private:
  explicit CheckpointDirectory(std::string path) : path_(std::move(path)) {}

  std::string path_;
  File lock_;
  std::set<std::string> names_;
};

}  // namespace weft

#endif  // WEFT_IO_FILE_CHECKPOINT_DIRECTORY_H_
