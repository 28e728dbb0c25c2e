#include "io/file/buffered_file.h"

#include <algorithm>

namespace weft {

absl::Status FileWriter::Flush() {
  if (status_.ok())
    status_ =
        offset_ ? file_.WriteAt(*offset_, buffer_) : file_.Append(buffer_);
  if (offset_) *offset_ += buffer_.size();
  buffer_.clear();
  buffer_.reserve(buffer_bytes_);
  return status_;
}

absl::Status SequentialReader::ReadId(std::string& id) {
  uint16_t size = 0;
  WEFT_RETURN_IF_ERROR(Read(size));
  id.resize(size);
  return Read(id.data(), size);
}

absl::StatusOr<size_t> SequentialReader::ReadIds(size_t most,
                                                 std::string& bytes) {
  // Only the first may straddle pieces.
  WEFT_RETURN_IF_ERROR(ReadId(bytes));
  bytes.insert(0, ObjectBytes(static_cast<uint16_t>(bytes.size())));
  size_t count = 1;
  size_t end = position_;
  for (uint16_t size = 0; count < most && end + sizeof size <= piece_.size();
       ++count) {
    std::memcpy(&size, &piece_[end], sizeof size);
    if (end + sizeof size + size > piece_.size()) break;
    end += sizeof size + size;
  }
  bytes.append(piece_, position_, end - position_);
  position_ = end;
  return count;
}

absl::Status SequentialReader::ReadAcrossPieces(void* data, size_t size) {
  for (size_t done = 0; done < size;) {
    if (position_ == piece_.size()) {
      WEFT_RETURN_IF_ERROR(NextPiece(piece_));
      position_ = 0;
    }
    const size_t count =
        piece_.copy(static_cast<char*>(data) + done, size - done, position_);
    position_ += count;
    done += count;
  }
  return absl::OkStatus();
}

absl::Status FileReader::NextPiece(std::string& piece) {
  if (offset_ == end_)
    return InputError("%s: the file ends too early", file_.name());
  piece.resize(std::min<uint64_t>(buffer_bytes_, end_ - offset_));
  WEFT_RETURN_IF_ERROR(file_.ReadAt(offset_, piece.data(), piece.size()));
  offset_ += piece.size();
  return absl::OkStatus();
}

absl::StatusOr<std::string> ReadSmallFile(const File& file, size_t limit) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
  if (size > limit)
    return InputError("%s: the file is too large to be weft's", file.name());
  std::string text(size, '\0');
  WEFT_RETURN_IF_ERROR(file.ReadAt(0, text.data(), size));
  return text;
}

}  // namespace weft
