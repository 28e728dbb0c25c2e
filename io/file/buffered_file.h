// Sequential reading and writing of small items. Neither is thread-safe.

#ifndef WEFT_IO_FILE_BUFFERED_FILE_H_
#define WEFT_IO_FILE_BUFFERED_FILE_H_

#include <cstdint>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>

#include "io/file/file.h"
#include "io/memory/byte_size.h"

namespace weft {

inline constexpr size_t kFileBufferBytes = 256 * kKiB;

// Errors wait for Flush(), which the caller must call last.
class FileWriter {
 public:
  // Appends, so that `file` may be a pipe.
  explicit FileWriter(File file) : file_(std::move(file)) {}
  // Writes from `offset` on.
  FileWriter(File file, uint64_t offset, size_t buffer_bytes)
      : file_(std::move(file)), offset_(offset), buffer_bytes_(buffer_bytes) {}

  void Write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() > buffer_bytes_) Flush().IgnoreError();
    buffer_.append(bytes);
    written_ += bytes.size();
  }
  absl::Status Flush();

  const File& file() const { return file_; }
  const absl::Status& status() const { return status_; }
  uint64_t written() const { return written_; }

 private:
  File file_;
  std::optional<uint64_t> offset_;
  size_t buffer_bytes_ = kFileBufferBytes;
  std::string buffer_;
  uint64_t written_ = 0;
  absl::Status status_;
};

// Reads items that may straddle the pieces in which their bytes arrive.
class SequentialReader {
 public:
  virtual ~SequentialReader() = default;

  absl::Status Read(void* data, size_t size) {
    if (size > piece_.size() - position_) return ReadAcrossPieces(data, size);
    std::memcpy(data, piece_.data() + position_, size);
    position_ += size;
    return absl::OkStatus();
  }
  template <typename T>
  absl::Status Read(T& value) {
    return Read(&value, sizeof value);
  }
  // Reads what WriteId() wrote.
  absl::Status ReadId(std::string& id);
  // Replaces `bytes` with those of the next few ids, from one up to `most`.
  // Returns their count.
  absl::StatusOr<size_t> ReadIds(size_t most, std::string& bytes);

 protected:
  SequentialReader() = default;
  SequentialReader(SequentialReader&&) = default;
  SequentialReader& operator=(SequentialReader&&) = default;

  bool holds_bytes() const { return position_ < piece_.size(); }

  // Replaces `piece` with at least one more byte, or fails.
  virtual absl::Status NextPiece(std::string& piece) = 0;

 private:
  absl::Status ReadAcrossPieces(void* data, size_t size);

  std::string piece_;
  size_t position_ = 0;
};

// Reads the bytes of `file` from `begin` to `end`.
class FileReader final : public SequentialReader {
 public:
  FileReader(File file, uint64_t begin, uint64_t end,
             size_t buffer_bytes = kFileBufferBytes)
      : file_(std::move(file)),
        offset_(begin),
        end_(end),
        buffer_bytes_(buffer_bytes) {}

 private:
  absl::Status NextPiece(std::string& piece) override;

  File file_;
  uint64_t offset_;
  uint64_t end_;
  size_t buffer_bytes_;
};

// Writes a 16-bit length and the text.
template <typename Writer>
void WriteId(Writer& writer, std::string_view id) {
  writer.Write(ObjectBytes(static_cast<uint16_t>(id.size())));
  writer.Write(id);
}

// A writer for WriteId() that appends to a string.
struct TextWriter {
  void Write(std::string_view bytes) const { text.append(bytes); }

  std::string& text;
};

// Takes what WriteId() wrote off the front of `bytes`.
inline std::string_view TakeId(const char*& bytes) {
  uint16_t size = 0;
  std::memcpy(&size, bytes, sizeof size);
  bytes += sizeof size + size;
  return {bytes - size, size};
}

// The whole of a small file. Fails if it is longer than `limit`.
absl::StatusOr<std::string> ReadSmallFile(const File& file, size_t limit);

}  // namespace weft

#endif  // WEFT_IO_FILE_BUFFERED_FILE_H_
