// The members of a zip or tar archive, from a file or a pipe, through
// libarchive. Archives that were joined read as one.

#ifndef WEFT_IO_READ_CONTAINERS_ARCHIVE_READER_H_
#define WEFT_IO_READ_CONTAINERS_ARCHIVE_READER_H_

#include <cstdint>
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

  explicit ArchiveReader(InputStream input) : input_(std::move(input)) {}
  ~ArchiveReader();
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  const std::string& name() const { return input_.name(); }

  // Moves to the next member that is not a folder. False at the end.
  absl::StatusOr<bool> NextMember();
  const std::string& member() const { return member_; }
  // The member that it links to, or nothing.
  const std::string& target() const { return target_; }
  // 0 if the archive does not say in advance.
  uint64_t size() const { return size_; }
  // Readable until the next NextMember().
  InputStream OpenMember();

 private:
  class MemberSource;
  static ssize_t Feed(archive* handle, void* self, const void** bytes);
  // For a zip that is read by its index.
  static ssize_t FeedFromZip(archive* handle, void* self, const void** bytes);
  static int64_t SeekInZip(archive* handle, void* self, int64_t offset,
                           int whence);
  absl::Status Failure() const;
  absl::Status Begin();
  // Checks that the archive is whole, and says whether another follows.
  absl::StatusOr<bool> End();
  absl::StatusOr<bool> SkipTo(std::string_view mark);

  InputStream input_;
  File zip_;
  std::string block_;
  archive* handle_ = nullptr;
  absl::Status read_error_;
  std::string member_;
  std::string target_;
  uint64_t size_ = 0;
  uint64_t fed_ = 0;  // The bytes given to `handle_`, or the place in `zip_`.
  // The last of those stay in `input_`, because libarchive reads ahead.
  size_t held_ = 0;
  uint64_t zeros_at_end_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_ARCHIVE_READER_H_
