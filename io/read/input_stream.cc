#include "io/read/input_stream.h"

#include <algorithm>
#include <cstring>

#include "io/memory/byte_size.h"
#include "io/parallel/share_out.h"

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

// Copying a file out of the kernel is a fifth of the work of reading it, so
// many threads share that too.
class SharedFileSource final : public ByteSource {
 public:
  // With fewer threads, one reader keeps up.
  static constexpr size_t kFewestThreads = 4;

  SharedFileSource(File file, Workspace& workspace)
      : file_(std::move(file)), workspace_(workspace) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    WEFT_ASSIGN_OR_RETURN(const uint64_t end, file_.Size());
    size = std::min(size, end - std::min(end, next_));
    WEFT_RETURN_IF_ERROR(ShareOut(
        workspace_, workspace_.threads(), CeilDiv(size, kPieceBytes),
        [&](size_t /*worker*/, size_t i) {
          const Range piece = Slice(i * kPieceBytes, kPieceBytes, size);
          return file_.ReadAt(next_ + piece.begin, data + piece.begin,
                              piece.size());
        }));
    next_ += size;
    workspace_.progress().Advance(size);
    return size;
  }

  // A look at the top of a file stays cheap.
  size_t best_size() const override {
    return std::min(next_, 2 * kPieceBytes * workspace_.threads());
  }

 private:
  static constexpr size_t kPieceBytes = 128 * kKiB;

  File file_;
  Workspace& workspace_;
  uint64_t next_ = 0;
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
                                              Workspace& workspace) {
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(path));
  // Standard input need not be at the start of its file.
  if (path != "-" && workspace.threads() >= SharedFileSource::kFewestThreads) {
    WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
    if (size > kMiB)
      return InputStream(file.name(),
                         std::make_unique<SharedFileSource>(file, workspace));
  }
  return InputStream(file.name(),
                     std::make_unique<FileSource>(file, workspace.progress()));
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
    end_ -= position_;
    std::memmove(buffer_.data(), buffer_.data() + std::exchange(position_, 0),
                 end_);
    const size_t wanted = std::max(size, source_->best_size());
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
