#include "io/read/input_stream.h"

#include <algorithm>
#include <cstring>

#include "io/memory/byte_size.h"

namespace weft {
namespace {

class FileSource final : public ByteSource {
 public:
  FileSource(File file, Progress& progress)
      : file_(std::move(file)), progress_(progress) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    WEFT_ASSIGN_OR_RETURN(const size_t count, file_.Read(data, size));
    progress_.Advance(count);
    return count;
  }

 private:
  File file_;
  Progress& progress_;
};

class RangeSource final : public ByteSource {
 public:
  RangeSource(File file, uint64_t begin, uint64_t end)
      : file_(std::move(file)), next_(begin), end_(end) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    size = std::min<uint64_t>(size, end_ - next_);
    WEFT_RETURN_IF_ERROR(file_.ReadAt(next_, data, size));
    next_ += size;
    return size;
  }

 private:
  File file_;
  uint64_t next_;
  uint64_t end_;
};

}  // namespace

absl::StatusOr<InputStream> InputStream::Open(const std::string& path,
                                              Progress& progress) {
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(path));
  return InputStream(file.name(), std::make_unique<FileSource>(file, progress));
}

InputStream InputStream::FromRange(std::string name, File file, uint64_t begin,
                                   uint64_t end) {
  return {std::move(name),
          std::make_unique<RangeSource>(std::move(file), begin, end)};
}

absl::StatusOr<uint64_t> InputStream::CopyTo(const File& file,
                                             const Workspace& workspace) {
  for (uint64_t copied = 0;;) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    WEFT_ASSIGN_OR_RETURN(const std::string_view bytes, Peek(256 * kKiB));
    if (bytes.empty()) return copied;
    WEFT_RETURN_IF_ERROR(file.Append(bytes));
    Skip(bytes.size());
    copied += bytes.size();
  }
}

InputStream InputStream::FromString(std::string name, std::string bytes) {
  InputStream stream(std::move(name), nullptr);
  stream.buffer_ = std::move(bytes);
  stream.end_ = stream.buffer_.size();
  stream.exhausted_ = true;
  return stream;
}

absl::StatusOr<std::string_view> InputStream::Peek(size_t size) {
  if (end_ - position_ < size && !exhausted_) {
    constexpr size_t kSmallestRead = 65536;
    end_ -= position_;
    std::memmove(buffer_.data(), buffer_.data() + std::exchange(position_, 0),
                 end_);
    const size_t wanted = std::max(size, kSmallestRead);
    if (buffer_.size() < wanted) buffer_.resize(wanted);
    while (end_ < size && !exhausted_) {
      WEFT_ASSIGN_OR_RETURN(const size_t count,
                            source_->ReadSome(&buffer_[end_], wanted - end_));
      end_ += count;
      exhausted_ = count == 0;
    }
  }
  return std::string_view(buffer_).substr(position_,
                                          std::min(size, end_ - position_));
}

}  // namespace weft
