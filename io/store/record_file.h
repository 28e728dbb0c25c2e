// Files that are read from start to end: a chain of compressed frames, each
// checked before a byte of it is handed out.

#ifndef WEFT_IO_STORE_RECORD_FILE_H_
#define WEFT_IO_STORE_RECORD_FILE_H_

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

#include "io/file/buffered_file.h"
#include "io/file/directory.h"
#include "io/process/workspace.h"
#include "io/store/manifest.h"

namespace weft {

// What a frame holds at most. Write() fills each but the last.
inline constexpr size_t kRecordFrameBytes = 128 * kKiB;

// Replaces `frames` with as few as hold the `bytes`. Thread-safe.
absl::Status CompressRecords(std::string_view bytes, std::string& frames);

// Errors wait for Finish().
class RecordWriter {
 public:
  // With a `workspace`, several frames are compressed at a time.
  RecordWriter(Directory& directory, std::string name,
               Workspace* workspace = nullptr);

  void Write(std::string_view bytes) {
    if (bytes.size() >= pending_.size() - filled_)
      return WriteAcrossFrames(bytes);
    filled_ += bytes.copy(&pending_[filled_], bytes.size());
  }

  // `frames` must be what one or more calls of CompressRecords() made.
  void WriteFrames(std::string_view frames);

  absl::StatusOr<FileSeal> Finish();
  // Completes the file and enters it in `manifest`.
  absl::Status Finish(Manifest& manifest);

 private:
  void WriteAcrossFrames(std::string_view bytes);
  void Flush();
  void Append(std::string_view frame);

  std::string name_;
  absl::StatusOr<File> file_;
  Workspace* workspace_;
  Reservation memory_;
  std::string pending_;
  size_t filled_ = 0;
  std::vector<std::string> frames_;
  FileSeal seal_;
};

// A frame that has been read, but not yet checked.
class RecordFrame {
 public:
  // Fills what RecordReader::ReadLater() was given. Any thread may call it,
  // while the reader lives.
  absl::Status Unpack();

 private:
  friend class RecordReader;

  absl::Status Damaged() const;

  const File* file_ = nullptr;
  FileSeal before_;
  uint64_t checksum_ = 0;
  std::string compressed_;
  std::span<char> out_;
};

class RecordReader final : public SequentialReader {
 public:
  // With a `workspace`, several frames are unpacked at a time.
  RecordReader(File file, FileSeal seal, Workspace* workspace = nullptr)
      : file_(std::move(file)), seal_(seal), workspace_(workspace) {}

  // As Read(), but if `out` is just the next frame, most of the work is left
  // for `frame.Unpack()`.
  absl::Status ReadLater(std::span<char> out, RecordFrame& frame);

  // Checks all the frames of a file that nothing has been read from.
  absl::Status Verify();

  bool has_ended() const {
    return seen_.bytes >= seal_.bytes && taken_ == ahead_.size() &&
           !holds_bytes();
  }

 private:
  struct Ahead {
    RecordFrame frame;
    std::string bytes;
  };

  absl::Status NextPiece(std::string& piece) override;
  absl::Status ReadAhead();
  // Returns how many bytes the frame holds.
  absl::StatusOr<size_t> Fetch(RecordFrame& frame);

  File file_;
  FileSeal seal_;
  FileSeal seen_;
  Workspace* workspace_;
  Reservation memory_;
  std::vector<Ahead> ahead_;
  size_t taken_ = 0;
};

// Fails unless the file is as long as its seal says.
absl::Status CheckSize(const File& file, FileSeal seal);

}  // namespace weft

#endif  // WEFT_IO_STORE_RECORD_FILE_H_
