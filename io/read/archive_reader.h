// The members of a zip or tar archive, from a file or a pipe, through
// libarchive.

#ifndef WEFT_IO_READ_ARCHIVE_READER_H_
#define WEFT_IO_READ_ARCHIVE_READER_H_

#include <memory>
#include <string>
#include <string_view>

#include "io/read/input_stream.h"

struct archive;

namespace weft {

class ArchiveReader {
 public:
  // How much of a file Recognises() needs.
  static constexpr size_t kHeadBytes = 512;
  static bool Recognises(std::string_view head);

  explicit ArchiveReader(InputStream input);
  ~ArchiveReader();
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  const std::string& name() const { return input_.name(); }

  // Moves to the next regular file. False at the end.
  absl::StatusOr<bool> NextMember();
  const std::string& member() const { return member_; }
  // Readable until the next NextMember().
  InputStream OpenMember();

 private:
  class MemberSource;
  static ssize_t Feed(archive* handle, void* self, const void** bytes);
  absl::Status Failure() const;
  absl::Status CheckZipEnd();

  InputStream input_;
  archive* handle_;
  absl::Status read_error_;
  std::string member_;
  std::string tail_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_ARCHIVE_READER_H_
