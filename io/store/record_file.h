// Files that are read from start to end: a chain of compressed frames, each
// checked before a byte of it is handed out.

#ifndef WEFT_IO_STORE_RECORD_FILE_H_
#define WEFT_IO_STORE_RECORD_FILE_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "io/file/buffered_file.h"
#include "io/file/directory.h"
#include "io/store/manifest.h"

namespace weft {

// Errors wait for Finish().
class RecordWriter {
 public:
  RecordWriter(Directory& directory, std::string name);

  void Write(std::string_view bytes);
  absl::StatusOr<FileSeal> Finish();
  // Completes the file and enters it in `manifest`.
  absl::Status Finish(Manifest& manifest);

 private:
  absl::Status WriteFrame();

  std::string name_;
  absl::StatusOr<File> file_;
  std::string pending_;
  FileSeal seal_;
};

class RecordReader final : public SequentialReader {
 public:
  RecordReader(File file, FileSeal seal)
      : file_(std::move(file)), seal_(seal) {}

  // Checks all the frames of a file that nothing has been read from.
  absl::Status Verify();
  bool has_ended() const {
    return seen_.bytes >= seal_.bytes && !holds_bytes();
  }

 private:
  absl::Status NextPiece(std::string& piece) override;

  File file_;
  FileSeal seal_;
  FileSeal seen_;
  std::string compressed_;
};

// Fails unless the file is as long as its seal says.
absl::Status CheckSize(const File& file, FileSeal seal);

}  // namespace weft

#endif  // WEFT_IO_STORE_RECORD_FILE_H_
