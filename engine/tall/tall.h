// Matrices and vectors with a row for each vertex. They stay in memory if the
// budget has room when they are made, and otherwise live in scratch space.

#ifndef WEFT_ENGINE_TALL_TALL_H_
#define WEFT_ENGINE_TALL_TALL_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/engine.h"
#include "io/memory/buffer.h"

namespace weft {

// Rows of bytes, zero at first. Calls on different rows may run at the same
// time.
class TallBytes {
 public:
  // A file holds the rows in vertical panels this wide, so that a pass can read
  // some columns without the others.
  static constexpr size_t kPanelBytes = 64;

  TallBytes() = default;
  TallBytes(TallBytes&& other) noexcept { *this = std::move(other); }
  TallBytes& operator=(TallBytes&& other) noexcept;
  static absl::StatusOr<TallBytes> Create(Engine& engine, size_t rows,
                                          size_t row_bytes);

  size_t rows() const { return rows_; }
  size_t row_bytes() const { return row_bytes_; }
  bool spilled() const { return file_.is_open(); }

  // Copy `bytes` of each of `rows`. The range is made of whole panels.
  absl::Status Read(Range rows, Range bytes, void* out,
                    size_t out_stride) const;
  absl::Status Write(Range rows, Range bytes, const void* in, size_t in_stride);

  // Returns the rows in place if they are in memory, or else reads them into
  // `room`. In memory, kPanelBytes past the last row are readable too.
  absl::StatusOr<void*> Borrow(Range rows, void* room) const;
  // Keeps the changes to borrowed rows.
  absl::Status Return(Range rows, const void* borrowed) {
    return spilled() ? Write(rows, {0, row_bytes_}, borrowed, row_bytes_)
                     : absl::OkStatus();
  }

 private:
  friend absl::Status MakeRoom(Engine& engine, uint64_t bytes);

  // Moves the rows to scratch space, which changes no value.
  absl::Status Spill(Engine& engine) const;
  absl::Status WriteToFile(Range rows, Range bytes, const void* in,
                           size_t in_stride) const;
  // Whether rows that are `stride` apart in memory can be copied in one piece.
  bool LiesAsInFile(size_t stride) const {
    return row_bytes_ <= kPanelBytes && stride == row_bytes_;
  }
  // Calls `move(file offset, rows, bytes)` for pieces that are whole in the
  // file.
  template <typename Move>
  absl::Status ForEachPiece(Range rows, Range bytes, Move move) const;

  size_t rows_ = 0;
  size_t row_bytes_ = 0;
  mutable Buffer<char> memory_;
  mutable File file_;
  mutable std::shared_ptr<const TallBytes*> address_;  // See TallRegistry.
};

// Row-major float32.
class TallMatrix : public TallBytes {
 public:
  static constexpr uint64_t BytesFor(uint64_t rows, uint64_t columns) {
    return rows * columns * sizeof(float);
  }

  TallMatrix() = default;
  static absl::StatusOr<TallMatrix> Create(Engine& engine, size_t rows,
                                           size_t columns) {
    WEFT_ASSIGN_OR_RETURN(
        TallBytes bytes,
        TallBytes::Create(engine, rows, columns * sizeof(float)));
    return TallMatrix(std::move(bytes));
  }

  size_t columns() const { return row_bytes() / sizeof(float); }

  // Row `i` of some borrowed rows.
  std::span<float> At(void* borrowed, size_t i) {
    return {static_cast<float*>(borrowed) + i * columns(), columns()};
  }
  std::span<const float> At(const void* borrowed, size_t i) const {
    return {static_cast<const float*>(borrowed) + i * columns(), columns()};
  }

 private:
  explicit TallMatrix(TallBytes bytes) : TallBytes(std::move(bytes)) {}
};

template <typename T>
class TallVector : public TallBytes {
  static_assert(sizeof(T) <= kPanelBytes);

 public:
  static constexpr uint64_t BytesFor(uint64_t rows) { return rows * sizeof(T); }

  TallVector() = default;
  static absl::StatusOr<TallVector> Create(Engine& engine, size_t rows) {
    WEFT_ASSIGN_OR_RETURN(TallBytes bytes,
                          TallBytes::Create(engine, rows, sizeof(T)));
    return TallVector(std::move(bytes));
  }

  absl::Status Get(size_t first, std::span<T> out) const {
    return Read({first, first + out.size()}, {0, sizeof(T)}, out.data(),
                sizeof(T));
  }
  absl::Status Set(size_t first, std::span<const T> in) {
    return Write({first, first + in.size()}, {0, sizeof(T)}, in.data(),
                 sizeof(T));
  }

  T& At(void* borrowed, size_t i) { return static_cast<T*>(borrowed)[i]; }
  const T& At(const void* borrowed, size_t i) const {
    return static_cast<const T*>(borrowed)[i];
  }

 private:
  explicit TallVector(TallBytes bytes) : TallBytes(std::move(bytes)) {}
};

// Reads a tall vector in order. After an error all values read as zero, and
// status() tells why.
template <typename T>
class TallReader {
 public:
  explicit TallReader(const TallVector<T>& source)
      : TallReader(source, {0, source.rows()}) {}
  TallReader(const TallVector<T>& source, Range rows)
      : source_(source), unread_(rows) {}

  // Call it at most once for each row.
  const T& Next() {
    if (position_ == piece_.size()) Refill();
    return piece_[position_++];
  }
  // After a Next(): the row that is `ahead` rows on, or else a nearer one.
  const T& Peek(size_t ahead) const {
    return piece_[std::min(position_ + ahead, piece_.size() - 1)];
  }
  const absl::Status& status() const { return status_; }

 private:
  void Refill() {
    const Range rows = Slice(unread_.begin, 8 * kChunkRows, unread_.end);
    piece_.resize(rows.size());
    if (status_.ok()) status_ = source_.Get(rows.begin, piece_);
    if (!status_.ok()) piece_.assign(rows.size(), T{});
    unread_.begin = rows.end;
    position_ = 0;
  }

  const TallVector<T>& source_;
  Range unread_;
  std::vector<T> piece_;
  size_t position_ = 0;
  absl::Status status_;
};

// Fills a tall vector in order. Errors wait for Finish(), which must come last.
template <typename T>
class TallWriter {
 public:
  explicit TallWriter(TallVector<T>& target)
      : TallWriter(target, {0, target.rows()}) {}
  // It stays inside `rows`, and need not fill them.
  TallWriter(TallVector<T>& target, Range rows)
      : target_(target),
        piece_(std::clamp<size_t>(rows.size(), 1, 8 * kChunkRows)),
        written_(rows.begin) {}

  // Call it at most once for each row.
  void Append(const T& value) {
    if (size_ == piece_.size()) Finish().IgnoreError();
    piece_[size_++] = value;
  }

  absl::Status Finish() {
    if (status_.ok()) status_ = target_.Set(written_, {piece_.data(), size_});
    written_ += std::exchange(size_, 0);
    return status_;
  }

 private:
  TallVector<T>& target_;
  std::vector<T> piece_;
  size_t size_ = 0;
  size_t written_;
  absl::Status status_;
};

// Moves tall arrays and spools to scratch space until `bytes` are available
// beside the plan's work, or none is left in memory. No rows may be borrowed.
// See Demand::reserved_bytes.
absl::Status MakeRoom(Engine& engine, uint64_t bytes);

// For a job that is about to plan another with the whole budget.
inline absl::Status MoveAllToScratch(Engine& engine) {
  return MakeRoom(engine, engine.workspace().ledger().budget());
}

// MakeRoom(), until Engine::sorting_bytes() is at least `bytes`.
absl::Status MakeSortingRoom(Engine& engine, uint64_t bytes);

// MakeRoom(), and a loan of that room. It accounts for memory that is not in a
// Buffer.
absl::StatusOr<Reservation> Reserve(Engine& engine, uint64_t bytes,
                                    std::string_view purpose);

// MakeRoom(), and a buffer in that room.
template <typename T>
absl::StatusOr<Buffer<T>> ReserveBuffer(Engine& engine, size_t size,
                                        std::string_view purpose) {
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, size * sizeof(T)));
  return Buffer<T>::Allocate(engine.workspace().ledger(), size, purpose);
}

// A cluster from 0 for each vertex of a side, or kNoCluster.
using Labels = TallVector<int32_t>;

// The size of `count` vectors of labels or floats, each over both sides.
inline uint64_t VertexVectorBytes(const Store& store, size_t count) {
  return count * Labels::BytesFor(store.vertices());
}

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_TALL_H_
