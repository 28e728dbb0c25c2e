#include "engine/tall/spool.h"

#include <algorithm>
#include <functional>

#include "io/memory/packed_words.h"

namespace weft {

std::shared_ptr<Spool> Spool::Create(Engine& engine, uint64_t expected_bytes) {
  std::shared_ptr<Spool> spool(new Spool(
      engine,
      std::clamp(RoundUp(expected_bytes / 8, 4 * kKiB), 4 * kKiB, 4 * kMiB)));
  std::erase_if(engine.spools(), std::mem_fn(&std::weak_ptr<Spool>::expired));
  engine.spools().push_back(spool);
  return spool;
}

absl::StatusOr<Range> Spool::Append(std::string_view bytes) {
  WEFT_ASSIGN_OR_RETURN(const Range place, Extend(bytes.size()));
  WEFT_RETURN_IF_ERROR(Write(place.begin, bytes));
  return place;
}

absl::StatusOr<Range> Spool::Extend(size_t bytes) {
  size_ += bytes;
  while (segments_.size() * segment_bytes_ < size_) {
    ++absent_;
    WEFT_ASSIGN_OR_RETURN(const bool is_held,
                          TryToHold(segments_.emplace_back()));
    segments_.back().is_in_file = !is_held;
    if (!is_held) WEFT_RETURN_IF_ERROR(OpenFile());
  }
  return Range{size_ - bytes, size_};
}

absl::Status Spool::Write(uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const Segment& segment = segments_[offset / segment_bytes_];
    const std::string_view part =
        bytes.substr(0, segment_bytes_ - offset % segment_bytes_);
    if (segment.is_in_file) {
      WEFT_RETURN_IF_ERROR(file_.WriteAt(offset, part));
    } else {
      std::ranges::copy(part, &segment.memory[offset % segment_bytes_]);
    }
    offset += part.size();
    bytes.remove_prefix(part.size());
  }
  return absl::OkStatus();
}

absl::StatusOr<const char*> Spool::Borrow(Range bytes, char* room) const {
  for (size_t next = bytes.begin; next < bytes.end;) {
    const size_t offset = next % segment_bytes_;
    const Range part = Slice(next, segment_bytes_ - offset, bytes.end);
    const Buffer<char>& memory = segments_[next / segment_bytes_].memory;
    char* const to = room + (next - bytes.begin);
    if (memory.size() == 0) {
      WEFT_RETURN_IF_ERROR(file_.ReadAt(next, to, part.size()));
    } else if (part.size() == bytes.size()) {
      return &memory[offset];
    } else {
      std::copy_n(&memory[offset], part.size(), to);
    }
    next = part.end;
  }
  return room;
}

void Spool::WillRead(Range bytes) const {
  for (size_t i = bytes.begin / segment_bytes_;
       i < CeilDiv(bytes.end, segment_bytes_); ++i) {
    const size_t begin = std::max(bytes.begin, BytesOf(i).begin);
    if (segments_[i].memory.size() == 0)
      file_.WillRead(begin, std::min(bytes.end, BytesOf(i).end) - begin);
  }
}

absl::Status Spool::Load() {
  for (size_t i = 0; i < segments_.size() && absent_ > 0; ++i) {
    if (segments_[i].memory.size() > 0) continue;
    WEFT_ASSIGN_OR_RETURN(const bool is_held, TryToHold(segments_[i]));
    if (!is_held) break;
    WEFT_RETURN_IF_ERROR(file_.ReadAt(
        BytesOf(i).begin, segments_[i].memory.data(), BytesOf(i).size()));
  }
  return absl::OkStatus();
}

absl::Status Spool::SpillFor(uint64_t wanted) {
  for (size_t i = segments_.size(); i-- > 0 && !engine_.HasRoomFor(wanted);) {
    Segment& segment = segments_[i];
    if (segment.memory.size() == 0) continue;
    WEFT_RETURN_IF_ERROR(OpenFile());
    if (!segment.is_in_file)
      WEFT_RETURN_IF_ERROR(file_.WriteAt(
          BytesOf(i).begin, {segment.memory.data(), BytesOf(i).size()}));
    segment = {.is_in_file = true};
    ++absent_;
  }
  return absl::OkStatus();
}

absl::StatusOr<bool> Spool::TryToHold(Segment& segment) {
  const size_t bytes = segment_bytes_ + PackedWords::kSlack;
  if (!engine_.HasRoomFor(bytes)) return false;
  WEFT_ASSIGN_OR_RETURN(segment.memory, Buffer<char>::Allocate(
                                            engine_.workspace().ledger(), bytes,
                                            "a coarse graph", Fill::kAnything));
  --absent_;
  return true;
}

absl::Status Spool::OpenFile() {
  if (!file_.is_open()) {
    WEFT_ASSIGN_OR_RETURN(file_, engine_.workspace().NewScratchFile());
  }
  return absl::OkStatus();
}

}  // namespace weft
