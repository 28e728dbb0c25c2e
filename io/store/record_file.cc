#include "io/store/record_file.h"

#include <zstd.h>

#include <algorithm>
#include <utility>

#include "io/parallel/share_out.h"
#include "io/status.h"
#include "io/store/checksum.h"

namespace weft {
namespace {

struct RecordFrameHeader {
  uint64_t bytes;     // Of the zstd frame that follows.
  uint64_t checksum;  // Of the same, seeded with the previous frame's.
};

// How many frames to work on at a time, after so many `before`. The count
// doubles, so that a short file takes little memory. `memory` is for all but
// the first.
size_t FramesAtOnce(Workspace* workspace, size_t before, Reservation& memory) {
  // A frame's plain and compressed bytes, and zstd's tables.
  constexpr uint64_t kBytesForFrame = 6 * kRecordFrameBytes;
  if (workspace == nullptr || before == 0) return 1;
  MemoryLedger& ledger = workspace->ledger();
  const size_t count =
      std::min(2 * before,
               workspace->SlotsWithin(ledger.available() / 16, kBytesForFrame));
  if (count <= before) return before;
  absl::StatusOr<Reservation> larger =
      ledger.Reserve((count - 1) * kBytesForFrame, "more threads");
  if (!larger.ok()) return before;
  memory = *std::move(larger);
  return count;
}

absl::Status ForEachFrame(Workspace* workspace, size_t count,
                          absl::FunctionRef<absl::Status(size_t)> work) {
  if (count == 1) return work(0);
  return ShareOut(*workspace, count, count,
                  [&](size_t /*worker*/, size_t frame) { return work(frame); });
}

}  // namespace

absl::Status CompressRecords(std::string_view bytes, std::string& frames) {
  frames.clear();
  for (size_t first = 0; first < bytes.size(); first += kRecordFrameBytes) {
    const std::string_view plain = bytes.substr(first, kRecordFrameBytes);
    const size_t end = frames.size();
    frames.resize(end + ZSTD_compressBound(plain.size()));
    const size_t size = ZSTD_compress(&frames[end], frames.size() - end,
                                      plain.data(), plain.size(), 1);
    if (ZSTD_isError(size) != 0)
      return SpaceError("zstd: %s", ZSTD_getErrorName(size));
    frames.resize(end + size);
  }
  return absl::OkStatus();
}

RecordWriter::RecordWriter(Directory& directory, std::string name,
                           Workspace* workspace)
    : name_(std::move(name)),
      file_(directory.Create(name_)),
      workspace_(workspace) {}

void RecordWriter::WriteFrames(std::string_view frames) {
  Flush();
  while (!frames.empty()) {
    const size_t size =
        ZSTD_findFrameCompressedSize(frames.data(), frames.size());
    Append(frames.substr(0, size));
    frames.remove_prefix(size);
  }
}

absl::StatusOr<FileSeal> RecordWriter::Finish() {
  Flush();
  pending_.clear();
  pending_.shrink_to_fit();
  frames_.clear();
  memory_ = {};
  WEFT_RETURN_IF_ERROR(file_.status());
  return seal_;
}

absl::Status RecordWriter::Finish(Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(manifest.files[name_], Finish());
  return absl::OkStatus();
}

void RecordWriter::WriteAcrossFrames(std::string_view bytes) {
  while (!bytes.empty()) {
    if (filled_ == pending_.size()) {
      Flush();
      frames_.resize(FramesAtOnce(workspace_, frames_.size(), memory_));
      pending_.resize(frames_.size() * kRecordFrameBytes);
    }
    const size_t count =
        bytes.copy(&pending_[filled_], pending_.size() - filled_);
    filled_ += count;
    bytes.remove_prefix(count);
  }
}

void RecordWriter::Flush() {
  const std::string_view bytes(pending_.data(), std::exchange(filled_, 0));
  if (bytes.empty() || !file_.ok()) return;
  const size_t count = CeilDiv(bytes.size(), kRecordFrameBytes);
  const absl::Status status = ForEachFrame(workspace_, count, [&](size_t i) {
    return CompressRecords(
        bytes.substr(i * kRecordFrameBytes, kRecordFrameBytes), frames_[i]);
  });
  if (!status.ok()) file_ = status;
  for (const std::string& frame : std::span(frames_).first(count))
    Append(frame);
}

void RecordWriter::Append(std::string_view frame) {
  if (!file_.ok()) return;
  seal_.checksum = Checksum(frame, seal_.checksum);
  std::string record(
      ObjectBytes(RecordFrameHeader{frame.size(), seal_.checksum}));
  seal_.bytes += record.append(frame).size();
  if (const absl::Status status = file_->Append(record); !status.ok())
    file_ = status;
}

absl::Status CheckSize(const File& file, FileSeal seal) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
  return size == seal.bytes
             ? absl::OkStatus()
             : InputError("%s: the file has %d bytes, and should have %d",
                          file.name(), size, seal.bytes);
}

absl::Status RecordFrame::Unpack() {
  const std::span<char> out = std::exchange(out_, {});
  if (out.empty()) return absl::OkStatus();
  const bool is_sound =
      Checksum(compressed_, before_.checksum) == checksum_ &&
      ZSTD_decompress(out.data(), out.size(), compressed_.data(),
                      compressed_.size()) == out.size();
  return is_sound ? absl::OkStatus() : Damaged();
}

absl::Status RecordFrame::Damaged() const {
  return InputError("%s: the file is damaged near byte %d", file_->name(),
                    before_.bytes);
}

absl::Status RecordReader::ReadLater(std::span<char> out, RecordFrame& frame) {
  if (!holds_bytes() && taken_ == ahead_.size()) {
    WEFT_ASSIGN_OR_RETURN(const size_t size, Fetch(frame));
    if (size == out.size()) {
      frame.out_ = out;
      return absl::OkStatus();
    }
    seen_ = frame.before_;
  }
  return Read(out.data(), out.size());
}

absl::Status RecordReader::Verify() {
  for (std::string piece; !has_ended();) WEFT_RETURN_IF_ERROR(NextPiece(piece));
  return absl::OkStatus();
}

absl::Status RecordReader::NextPiece(std::string& piece) {
  if (taken_ == ahead_.size()) {
    if (absl::Status status = ReadAhead(); !status.ok()) {
      taken_ = ahead_.size();
      return status;
    }
  }
  std::swap(piece, ahead_[taken_++].bytes);
  return absl::OkStatus();
}

absl::Status RecordReader::ReadAhead() {
  ahead_.resize(FramesAtOnce(workspace_, ahead_.size(), memory_));
  taken_ = 0;
  size_t count = 0;
  do {
    auto& [frame, bytes] = ahead_[count++];
    WEFT_ASSIGN_OR_RETURN(const size_t size, Fetch(frame));
    bytes.resize(size);
    frame.out_ = bytes;
  } while (count < ahead_.size() && seen_.bytes < seal_.bytes);
  ahead_.resize(count);
  return ForEachFrame(workspace_, count,
                      [&](size_t i) { return ahead_[i].frame.Unpack(); });
}

absl::StatusOr<size_t> RecordReader::Fetch(RecordFrame& frame) {
  frame.file_ = &file_;
  frame.before_ = seen_;
  RecordFrameHeader header{};
  WEFT_RETURN_IF_ERROR(file_.ReadAt(seen_.bytes, &header, sizeof header));
  if (header.bytes > ZSTD_compressBound(kRecordFrameBytes))
    return frame.Damaged();
  frame.compressed_.resize(header.bytes);
  WEFT_RETURN_IF_ERROR(file_.ReadAt(seen_.bytes + sizeof header,
                                    frame.compressed_.data(), header.bytes));
  seen_ = {seen_.bytes + sizeof header + header.bytes,
           frame.checksum_ = header.checksum};
  const size_t size =
      ZSTD_getFrameContentSize(frame.compressed_.data(), header.bytes);
  if (size == 0 || size > kRecordFrameBytes ||
      (seen_.bytes >= seal_.bytes && seen_.checksum != seal_.checksum))
    return frame.Damaged();
  return size;
}

}  // namespace weft
