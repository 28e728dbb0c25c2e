// Bytes from a file, a pipe or a decoder, with a look ahead.

#ifndef WEFT_IO_READ_INPUT_STREAM_H_
#define WEFT_IO_READ_INPUT_STREAM_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/file/file.h"
#include "io/memory/byte_size.h"
#include "io/process/workspace.h"
#include "io/status.h"

namespace weft {

// What messages call an input.
inline std::string InputName(const std::string& path) {
  return path == "-" ? "standard input" : path;
}

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Returns at least one byte, or none at the end.
  virtual absl::StatusOr<size_t> ReadSome(char* data, size_t size) = 0;

  // ReadSome() is slower if it is asked for less than this.
  virtual size_t best_size() const { return 64 * kKiB; }
};

// Not thread-safe.
class InputStream {
 public:
  InputStream(std::string name, std::unique_ptr<ByteSource> source)
      : name_(std::move(name)), source_(std::move(source)) {}

  // Counts the bytes that it reads as progress.
  static absl::StatusOr<InputStream> Open(const std::string& path,
                                          Workspace& workspace);
  // The bytes of `file` from `begin` to `end`.
  static InputStream FromRange(std::string name, File file, uint64_t begin,
                               uint64_t end);
  static InputStream FromString(std::string name, std::string bytes);

  const std::string& name() const { return name_; }

  // The next `size` bytes, or all that are left. They last until the next
  // Peek().
  absl::StatusOr<std::string_view> Peek(size_t size);
  // Moves past bytes that Peek() has shown.
  void Skip(size_t size) { position_ += size; }
  // Appends all that is left to `file`, and returns how much that was.
  absl::StatusOr<uint64_t> CopyTo(const File& file, const Workspace& workspace);

 private:
  std::string name_;
  std::unique_ptr<ByteSource> source_;
  std::string buffer_;
  size_t position_ = 0;
  size_t end_ = 0;
  bool exhausted_ = false;
};

}  // namespace weft

#endif  // WEFT_IO_READ_INPUT_STREAM_H_
