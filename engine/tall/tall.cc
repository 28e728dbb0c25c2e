#include "engine/tall/tall.h"

#include <algorithm>
#include <cstring>

#include "engine/tall/spool.h"

namespace weft {
namespace {

void CopyRows(size_t rows, size_t bytes, const void* in, size_t in_stride,
              void* out, size_t out_stride) {
  const auto copy = [&](size_t count, auto size) {
    for (size_t i = 0; i < count; ++i) {
      std::memcpy(static_cast<char*>(out) + i * out_stride,
                  static_cast<const char*>(in) + i * in_stride, size);
    }
  };
  if (in_stride == bytes && out_stride == bytes) {
    copy(1, rows * bytes);
  } else if (bytes == TallBytes::kPanelBytes) {
    copy(rows, std::integral_constant<size_t, TallBytes::kPanelBytes>());
  } else {
    copy(rows, bytes);
  }
}

}  // namespace

absl::StatusOr<TallBytes> TallBytes::Create(Engine& engine, size_t rows,
                                            size_t row_bytes) {
  TallBytes tall;
  tall.rows_ = rows;
  tall.row_bytes_ = row_bytes;
  Workspace& workspace = engine.workspace();
  const uint64_t bytes = rows * row_bytes + kPanelBytes;
  if (engine.HasRoomFor(bytes)) {
    WEFT_ASSIGN_OR_RETURN(
        tall.memory_,
        Buffer<char>::Allocate(workspace.ledger(), bytes, "a tall matrix"));
    tall.address_ = std::make_shared<const TallBytes*>(&tall);
    std::erase_if(engine.tall_arrays(),
                  std::mem_fn(&TallRegistry::value_type::expired));
    engine.tall_arrays().push_back(tall.address_);
  } else {
    WEFT_ASSIGN_OR_RETURN(tall.file_, workspace.NewScratchFile());
    WEFT_RETURN_IF_ERROR(tall.file_.Resize(bytes));
  }
  return tall;
}

TallBytes& TallBytes::operator=(TallBytes&& other) noexcept {
  rows_ = other.rows_;
  row_bytes_ = other.row_bytes_;
  memory_ = std::move(other.memory_);
  file_ = std::move(other.file_);
  address_ = std::move(other.address_);
  if (address_) *address_ = this;
  return *this;
}

absl::Status TallBytes::Spill(Engine& engine) const {
  WEFT_ASSIGN_OR_RETURN(file_, engine.workspace().NewScratchFile());
  address_.reset();
  const Buffer<char> rows = std::exchange(memory_, {});
  WEFT_RETURN_IF_ERROR(file_.Resize(rows.size()));
  return WriteToFile({0, rows_}, {0, row_bytes_}, rows.data(), row_bytes_);
}

template <typename Move>
absl::Status TallBytes::ForEachPiece(Range rows, Range bytes, Move move) const {
  for (size_t row = rows.begin; row < rows.end; row += kChunkRows) {
    for (size_t byte = bytes.begin; byte < bytes.end; byte += kPanelBytes) {
      const Range panel = Slice(byte, kPanelBytes, row_bytes_);
      WEFT_RETURN_IF_ERROR(move(byte * rows_ + row * panel.size(),
                                Slice(row, kChunkRows, rows.end), panel));
    }
  }
  return absl::OkStatus();
}

absl::Status TallBytes::Read(Range rows, Range bytes, void* out,
                             size_t out_stride) const {
  if (!spilled()) {
    CopyRows(rows.size(), bytes.size(),
             &memory_[rows.begin * row_bytes_ + bytes.begin], row_bytes_, out,
             out_stride);
    return absl::OkStatus();
  }
  if (LiesAsInFile(out_stride))
    return file_.ReadAt(rows.begin * row_bytes_, out, rows.size() * row_bytes_);
  char piece[kChunkRows * kPanelBytes];
  return ForEachPiece(
      rows, bytes, [&](uint64_t offset, Range part, Range panel) {
        char* const to = static_cast<char*>(out) +
                         (part.begin - rows.begin) * out_stride +
                         (panel.begin - bytes.begin);
        if (out_stride == panel.size())
          return file_.ReadAt(offset, to, part.size() * panel.size());
        WEFT_RETURN_IF_ERROR(
            file_.ReadAt(offset, piece, part.size() * panel.size()));
        CopyRows(part.size(), panel.size(), piece, panel.size(), to,
                 out_stride);
        return absl::OkStatus();
      });
}

absl::Status TallBytes::Write(Range rows, Range bytes, const void* in,
                              size_t in_stride) {
  if (spilled()) return WriteToFile(rows, bytes, in, in_stride);
  CopyRows(rows.size(), bytes.size(), in, in_stride,
           &memory_[rows.begin * row_bytes_ + bytes.begin], row_bytes_);
  return absl::OkStatus();
}

absl::Status TallBytes::WriteToFile(Range rows, Range bytes, const void* in,
                                    size_t in_stride) const {
  if (LiesAsInFile(in_stride))
    return file_.WriteAt(rows.begin * row_bytes_, {static_cast<const char*>(in),
                                                   rows.size() * row_bytes_});
  char piece[kChunkRows * kPanelBytes];
  return ForEachPiece(
      rows, bytes, [&](uint64_t offset, Range part, Range panel) {
        const char* const from = static_cast<const char*>(in) +
                                 (part.begin - rows.begin) * in_stride +
                                 (panel.begin - bytes.begin);
        CopyRows(part.size(), panel.size(), from, in_stride, piece,
                 panel.size());
        return file_.WriteAt(offset, {piece, part.size() * panel.size()});
      });
}

absl::StatusOr<void*> TallBytes::Borrow(Range rows, void* room) const {
  if (!spilled()) return static_cast<void*>(&memory_[rows.begin * row_bytes_]);
  WEFT_RETURN_IF_ERROR(Read(rows, {0, row_bytes_}, room, row_bytes_));
  return room;
}

absl::Status MakeRoom(Engine& engine, uint64_t bytes) {
  if (engine.HasRoomFor(bytes)) return absl::OkStatus();
  std::vector<const TallBytes*> resident;
  for (const auto& entry : engine.tall_arrays()) {
    if (const auto address = entry.lock()) resident.push_back(*address);
  }
  std::ranges::sort(resident, {}, [](const TallBytes* array) {
    return array->memory_.size();
  });
  while (!resident.empty() && !engine.HasRoomFor(bytes)) {
    // The smallest array that frees enough, or else the largest.
    const auto chosen = std::find_if(
        resident.begin(), resident.end() - 1, [&](const TallBytes* array) {
          return engine.HasRoomFor(bytes -
                                   std::min(bytes, array->memory_.size()));
        });
    WEFT_RETURN_IF_ERROR((*chosen)->Spill(engine));
    resident.erase(chosen);
  }
  // Spools go last, because they hold levels, which every sweep reads.
  for (const auto& entry : engine.spools()) {
    if (const auto spool = entry.lock())
      WEFT_RETURN_IF_ERROR(spool->SpillFor(bytes));
  }
  return absl::OkStatus();
}

absl::Status MakeSortingRoom(Engine& engine, uint64_t bytes) {
  if (engine.sorting_bytes() >= bytes) return absl::OkStatus();
  const uint64_t free = engine.plan().work_bytes - engine.plan().scan_bytes;
  return MakeRoom(engine, bytes - std::min(bytes, free));
}

absl::StatusOr<Reservation> Reserve(Engine& engine, uint64_t bytes,
                                    std::string_view purpose) {
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, bytes));
  return engine.workspace().ledger().Reserve(bytes, purpose);
}

}  // namespace weft
