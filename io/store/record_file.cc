#include "io/store/record_file.h"

#include "zstd.h"

#include "io/store/checksum.h"

namespace weft {
namespace {

constexpr size_t kFrameBytes = 128 * kKiB;

struct RecordFrameHeader {
  uint64_t bytes;     // Of the zstd frame that follows.
  uint64_t checksum;  // Of the same, seeded with the previous frame's.
};

}  // namespace

RecordWriter::RecordWriter(Directory& directory, std::string name)
    : name_(std::move(name)), file_(directory.Create(name_)) {}

void RecordWriter::Write(std::string_view bytes) {
  while (!bytes.empty() && file_.ok()) {
    const std::string_view part =
        bytes.substr(0, kFrameBytes - pending_.size());
    pending_.append(part);
    bytes.remove_prefix(part.size());
    if (pending_.size() < kFrameBytes) break;
    if (absl::Status status = WriteFrame(); !status.ok()) file_ = status;
  }
}

absl::StatusOr<FileSeal> RecordWriter::Finish() {
  WEFT_RETURN_IF_ERROR(file_.status());
  if (!pending_.empty()) WEFT_RETURN_IF_ERROR(WriteFrame());
  return seal_;
}

absl::Status RecordWriter::Finish(Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(manifest.files[name_], Finish());
  return absl::OkStatus();
}

absl::Status RecordWriter::WriteFrame() {
  std::string frame(ZSTD_compressBound(pending_.size()), '\0');
  const size_t size = ZSTD_compress(frame.data(), frame.size(), pending_.data(),
                                    pending_.size(), 1);
  if (ZSTD_isError(size) != 0)
    return SpaceError("zstd: %s", ZSTD_getErrorName(size));
  frame.resize(size);
  seal_.checksum = Checksum(frame, seal_.checksum);
  frame.insert(0, ObjectBytes(RecordFrameHeader{size, seal_.checksum}));
  seal_.bytes += frame.size();
  pending_.clear();
  return file_->Append(frame);
}

absl::Status CheckSize(const File& file, FileSeal seal) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
  return size == seal.bytes
             ? absl::OkStatus()
             : InputError("%s: the file has %d bytes, and should have %d",
                          file.name(), size, seal.bytes);
}

absl::Status RecordReader::Verify() {
  for (std::string piece; seen_.bytes < seal_.bytes;)
    WEFT_RETURN_IF_ERROR(NextPiece(piece));
  return absl::OkStatus();
}

absl::Status RecordReader::NextPiece(std::string& piece) {
  const auto damaged = [this, offset = seen_.bytes] {
    return InputError("%s: the file is damaged near byte %d", file_.name(),
                      offset);
  };
  RecordFrameHeader header{};
  WEFT_RETURN_IF_ERROR(file_.ReadAt(seen_.bytes, &header, sizeof header));
  if (header.bytes > ZSTD_compressBound(kFrameBytes)) return damaged();
  compressed_.resize(header.bytes);
  WEFT_RETURN_IF_ERROR(file_.ReadAt(seen_.bytes + sizeof header,
                                    compressed_.data(), header.bytes));
  seen_ = {seen_.bytes + sizeof header + header.bytes,
           Checksum(compressed_, seen_.checksum)};
  if (seen_.checksum != header.checksum ||
      (seen_.bytes >= seal_.bytes && seen_.checksum != seal_.checksum))
    return damaged();

  piece.resize(kFrameBytes);
  const size_t size = ZSTD_decompress(piece.data(), piece.size(),
                                      compressed_.data(), compressed_.size());
  if (ZSTD_isError(size) != 0 || size == 0) return damaged();
  piece.resize(size);
  return absl::OkStatus();
}

}  // namespace weft
